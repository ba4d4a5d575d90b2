module m
  implicit none
  real(8), allocatable :: samples(:), grid(:, :)
  real(8), target :: store(4) = 0, sheet(3, 4) = 0
  complex(8), target :: waves(4) = 0
  real(8), pointer :: odd(:) => null(), corners(:, :) => null()
  real(8), pointer :: charges(:) => null()
  complex(8), pointer :: backwards(:) => null()

  type :: cell
    integer :: fixed(2) = 0
    real(8), allocatable :: values(:)
  contains
    procedure :: grow
  end type

  type, extends(cell) :: rich_cell
  end type

  type :: mesh
    type(cell), allocatable :: cells(:)
    class(cell), allocatable :: spare
    type(cell), pointer :: link => null()
  end type

  type :: body
    real(8) :: mass = 0, charge = 0
  end type

  type(cell), target :: held
  type(mesh) :: world
  type(body), target :: bodies(2)

  abstract interface
    subroutine action()
    end subroutine
    subroutine visitor(one)
      import
      type(cell), intent(inout) :: one
    end subroutine
  end interface

  type :: timer
    procedure(action), pointer, nopass :: alarm => null()
  contains
    procedure :: set, ring
  end type

contains

  subroutine set(self, alarm)
    class(timer), intent(inout) :: self
    procedure(action) :: alarm
    self%alarm => alarm
  end subroutine

  subroutine ring(self)
    class(timer), intent(in) :: self
    call self%alarm()
  end subroutine

  subroutine aim()
    store = 0
    odd => store(::2)
    corners => sheet(::2, 4:1:-3)
    backwards => waves(4:1:-2)
    charges => bodies%charge
  end subroutine

  function evens() result(found)
    real(8), pointer :: found(:)
    found => store(2::2)
  end function

  function the_held() result(found)
    type(cell), pointer :: found
    found => held
  end function

  subroutine twice(x)
    real(8), intent(inout) :: x(:)
    x = 2 * x
  end subroutine

  real(8) function total(x, y)
    real(8), intent(in) :: x(:)
    real(8), intent(in), optional :: y(:)
    total = sum(x)
    if (present(y)) total = total + sum(y)
  end function

  subroutine resample(n, after)
    integer, intent(in) :: n
    procedure(action), optional :: after
    samples = spread(real(n, 8), 1, max(n, 0))
    if (present(after)) call after()
    if (n == 13) error stop "unlucky"
  end subroutine

  subroutine fill(x, before)
    real(8), intent(inout) :: x(:)
    procedure(action) :: before
    call before()
    x = 1
  end subroutine

  subroutine grow(self)
    class(cell), intent(inout) :: self
    self%values = [self%values, 1d0]
  end subroutine

  subroutine grow_held()
    call held%grow()
  end subroutine

  subroutine remesh(it, n)
    type(mesh), intent(inout) :: it
    integer, intent(in) :: n
    integer :: i
    if (allocated(it%cells)) deallocate (it%cells)
    if (allocated(it%spare)) deallocate (it%spare)
    allocate (it%cells(n))
    if (n == 1) allocate (cell :: it%spare)
    if (n /= 1) allocate (rich_cell :: it%spare)
    do i = 1, n
      it%cells(i)%values = [real(i, 8)]
    end do
  end subroutine

  integer function count_cells(cells, before)
    type(cell), intent(in) :: cells(:)
    procedure(action), optional :: before
    if (present(before)) call before()
    count_cells = size(cells) + sum(cells%fixed(1))
  end function

  subroutine lend(to)
    procedure(visitor) :: to
    type(cell) :: local
    local%values = [5d0]
    call to(local)
  end subroutine
end module

!> \param[out] work array, dimension (n)
subroutine overrun(n, work, last)
  real(8) work(*)
  work(last) = 1
end subroutine
