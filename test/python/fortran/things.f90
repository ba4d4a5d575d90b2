module things
  use values, only: counter, curve, successor => next
  implicit none
  integer :: ended = 0

  type :: vec
    real(8) :: x = 0, y = 0
  end type

  type :: node
    integer :: label = 0
    type(node), pointer :: next => null()
  end type

  type :: body
    type(vec) :: place
    real(8), allocatable :: samples(:)
    character(:), allocatable :: name
  contains
    procedure :: area => no_area
    final :: finish
  end type

  type, extends(body) :: disc
    real(8) :: radius = 1
  contains
    procedure :: area => disc_area
  end type

  type :: task
    procedure(curve), pointer, nopass, private :: f => null()
  contains
    procedure :: plan, run
  end type

  interface operator(+)
    module procedure add
  end interface
  interface operator(*)
    module procedure stretch
  end interface
  interface operator(==)
    module procedure same
  end interface
contains
  type(vec) function add(a, b)
    type(vec), intent(in) :: a, b
    add = vec(a%x + b%x, a%y + b%y)
  end function

  type(vec) function stretch(by, a)
    real(8), intent(in) :: by
    type(vec), intent(in) :: a
    stretch = vec(by * a%x, by * a%y)
  end function

  logical function same(a, b)
    type(vec), intent(in) :: a, b
    same = abs(a%x - b%x) + abs(a%y - b%y) < 1d-9
  end function

  real(8) function no_area(self)
    class(body), intent(in) :: self
    no_area = 0 * self%place%x
  end function

  real(8) function disc_area(self)
    class(disc), intent(in) :: self
    disc_area = 3 * self%radius**2
  end function

  subroutine finish(self)
    type(body), intent(inout) :: self
    self%place%x = 0
    ended = ended + 1
  end subroutine

  function make(round) result(made)
    logical, intent(in) :: round
    class(body), allocatable :: made
    if (round) allocate (disc :: made)
    if (.not. round) allocate (body :: made)
  end function

  subroutine plan(self, f)
    class(task), intent(inout) :: self
    procedure(curve) :: f
    self%f => f
  end subroutine

  real(8) function run(self)
    class(task), intent(in) :: self
    run = -1
    if (associated(self%f)) run = self%f(0d0)
  end function

  real(8) function run_twice(self)
    class(task), intent(in) :: self
    integer :: i
    run_twice = 0
    if (.not. associated(self%f)) return
    !$omp parallel do num_threads(2) reduction(+:run_twice)
    do i = 0, 1
      run_twice = run_twice + self%f(dble(i))
    end do
  end function

  real(8) function run_unlocked(self)
    !f2py threadsafe
    class(task), intent(in) :: self
    run_unlocked = run_twice(self)
  end function

  real(8) function sum_x(list, extra)
    type(vec), intent(in) :: list(:)
    type(vec), intent(in), optional :: extra
    sum_x = sum(list%x)
    if (present(extra)) sum_x = sum_x + extra%x
  end function
end module
