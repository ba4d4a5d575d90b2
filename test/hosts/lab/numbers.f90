module Numbers
  use, intrinsic :: iso_fortran_env
  implicit none
  private
  public :: getPower, turn, given, describe, blend, quit, dot, number_cells, outer, evens, negate
  public :: ranks, rotate, column_sum, resample, greet, bracket, join, seasons, widest
  public :: half, counter, sealed, grid, samples, mask, title, red, green

  real(real64), parameter :: half = 0.5_real64
  integer :: counter = 1
  integer, protected :: sealed = 9
  real(real64) :: grid(2, 3) = 0
  real(real64), allocatable :: samples(:)
  logical :: mask(2) = [.true., .false.]
  character(8) :: title = "first"
  enum, bind(c)
    enumerator :: red = 1, green
  end enum

  interface describe
    module procedure of_single, of_double, of_integer, of_vector, of_table
  end interface

contains

  !> Raises `base` to a */ """ \ power.
  real(real64) function getPower(base, expo)
    real(real64), intent(in) :: base
    integer, intent(in) :: expo
    getPower = base**expo
  end function

  integer(int64) function widest(x)
    integer(int64), intent(in) :: x(:)
    widest = maxval(x)
  end function

  complex(real64) function turn(z, w)
    complex(real64), intent(in) :: z
    complex(real32), intent(inout) :: w
    turn = z * (0, 1)
    w = conjg(w)
  end function

  subroutine rotate(z)
    complex(real64), intent(inout) :: z(:)
    z = z * (0, 1)
  end subroutine

  integer function given(x, text, list, changed)
    real(real64), intent(in), optional :: x, list(:)
    character(*), intent(in), optional :: text
    integer, intent(inout), optional :: changed
    given = sum([1, 2, 4], mask=[present(x), present(text), present(list)])
    if (present(changed)) changed = changed + 1
  end function

  integer function of_single(x)
    real(real32), intent(in) :: x
    of_single = kind(x)
  end function

  integer function of_double(x)
    real(real64), intent(in) :: x
    of_double = kind(x)
  end function

  integer function of_integer(x)
    integer, intent(in) :: x
    of_integer = 100 + x
  end function

  integer function of_vector(x)
    real(real64), intent(in) :: x(:)
    of_vector = -size(x)
  end function

  integer function of_table(x)
    real(real64), intent(in) :: x(:, :)
    of_table = -100 * size(x, 2)
  end function

  elemental real(real64) function blend(a, b)
    real(real64), intent(in) :: a, b
    blend = 10 * a + b
  end function

  subroutine quit(how, ballast)
    integer, intent(in) :: how
    real(real64), intent(in), optional :: ballast(:)
    if (how == 1) stop 3
    if (present(ballast)) error stop "why"
  end subroutine

  real(real64) function dot(n, x, y)
    integer, intent(in) :: n
    real(real64), intent(in) :: x(n), y(n)
    dot = sum(x * y)
  end function

  real(real64) function column_sum(lda, a, j)
    integer, intent(in) :: lda, j
    real(real64), intent(in) :: a(lda, j)
    column_sum = sum(a(:, j))
  end function

  subroutine number_cells(table)
    integer, intent(inout) :: table(:, :)
    integer :: i, j
    do concurrent(i=1:size(table, 1), j=1:size(table, 2))
      table(i, j) = 10 * i + j
    end do
  end subroutine

  function outer(x, y)
    real(real64), intent(in) :: x(:), y(:)
    real(real64) :: outer(size(x), size(y))
    outer = spread(x, 2, size(y)) * spread(y, 1, size(x))
  end function

  function evens(x)
    integer, intent(in) :: x(:)
    integer, allocatable :: evens(:)
    evens = pack(x, mod(x, 2) == 0)
  end function

  subroutine negate(flags)
    logical, intent(inout) :: flags(:)
    flags = .not. flags
  end subroutine

  integer function ranks(x)
    real(real64), intent(in) :: x(..)
    ranks = 100 * rank(x) + size(x)
  end function

  subroutine resample(n)
    integer, intent(in) :: n
    samples = spread(real(n, real64), 1, max(n, 0))
  end subroutine

  function greet(name)
    character(*), intent(in) :: name
    character(:), allocatable :: greet
    greet = "hello "//name//" "
  end function

  subroutine bracket(text)
    character(8), intent(inout) :: text
    text = "["//trim(text)//"]"
  end subroutine

  function join(words)
    character(*), intent(in) :: words(:)
    character(:), allocatable :: join
    integer :: i
    join = ""
    do i = 1, size(words)
      join = join//trim(words(i))//"/"
    end do
  end function

  subroutine seasons(names)
    character(6), intent(out) :: names(2)
    names = ["winter", "fall  "]
  end subroutine

end module

module facade
  use Numbers, only: lift => getPower, counter
  implicit none
end module

integer function outside(lambda, end)
  integer, intent(in) :: lambda, end
  outside = lambda - end
end function
