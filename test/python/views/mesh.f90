module mesh
  use iso_c_binding, only: c_int
  implicit none

  type, bind(c) :: pair
    integer(c_int) :: first, second
  end type

  type :: cell
    real(8) :: corners(4) = 1
    integer, allocatable :: ids(:)
  end type

  type :: counted
    integer :: label = 0
  contains
    final :: finish
  end type

  type :: link
    integer :: label = 0
    type(link), pointer :: next => null()
  end type

  type :: grid
    real(8), allocatable :: nodes(:), weights(:, :)
    type(cell) :: home, ends(2)
    type(cell), allocatable :: spare, cells(:)
    class(cell), allocatable :: any, others(:)
    type(counted), allocatable :: tally
    type(pair), allocatable :: range
    type(link) :: chain
  end type

  real(8), allocatable :: nodes(:)
  type(cell) :: origin
  type(link), target :: head
  integer :: finished = 0
contains
  subroutine finish(self)
    type(counted), intent(inout) :: self
    finished = finished + self%label
  end subroutine

  subroutine refine()
    if (allocated(nodes)) nodes = [nodes, nodes]
  end subroutine

  function first_link() result(found)
    type(link), pointer :: found
    found => head
  end function

  integer function next_label(one)
    type(link), intent(in) :: one
    next_label = one%next%label
  end function
end module
