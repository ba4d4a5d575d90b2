! Tells other languages where variables are.
module PACKAGE_places
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_intptr_t, c_loc, c_ptr
  implicit none
  private
  public :: forbind_index, forbind_place, forbind_scalar, forbind_array, forbind_text

  integer, parameter :: forbind_index = c_int

  ! The first element, or a null pointer. Only dynamic arrays give extents, and strides in bytes.
  type, bind(C) :: forbind_place
    type(c_ptr) :: first
    integer(c_intptr_t) :: extents(15), strides(15)
  end type forbind_place

contains

  subroutine forbind_scalar(place, variable)
    type(forbind_place), intent(out) :: place
    type(*), target :: variable
    place%first = c_loc(variable)
  end subroutine forbind_scalar

  subroutine forbind_array(place, variable)
    type(forbind_place), intent(out) :: place
    type(*), target :: variable(*)
    place%first = c_loc(variable)
  end subroutine forbind_array

  subroutine forbind_text(place, variable)
    type(forbind_place), intent(out) :: place
    character(kind=c_char), target :: variable(*)
    place%first = c_loc(variable)
  end subroutine forbind_text
end module PACKAGE_places
