! Tells other languages where dynamic arrays point, which may be at a strided section.
module PACKAGE_finders
  use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_null_ptr
  use PACKAGE_places, only: forbind_place
  implicit none
  private
  ! @public

  ! The address of every array that has no elements.
  complex(kind=8), target, save :: nothing(2) = 0

contains

  ! @each
  subroutine ROUTINE(place, array)
    type(forbind_place), intent(out) :: place
    ELEMENT, pointer, intent(in) :: array(EACH{:})
    integer(c_intptr_t) :: at(RANK), start
    integer :: i
    place%first = c_null_ptr
    if (.not. associated(array)) return
    place%extents(:RANK) = shape(array, c_intptr_t)
    place%strides(:RANK) = 0
    place%first = c_loc(nothing)
    if (any(place%extents(:RANK) == 0)) return
    at = lbound(array, kind=c_intptr_t)
    place%first = c_loc(array(EACH{at(#)}))
    start = transfer(place%first, start)
    do i = 1, RANK
      if (place%extents(i) == 1) cycle
      at(i) = at(i) + 1
      place%strides(i) = transfer(c_loc(array(EACH{at(#)})), start) - start
      at(i) = at(i) - 1
    end do
  end subroutine ROUTINE
  ! @end
end module PACKAGE_finders
