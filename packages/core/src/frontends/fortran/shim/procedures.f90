! @helper forbind_fail
recursive subroutine forbind_fail(text)
    character(len=*), intent(in) :: text
    call forbind_raise(text, len(text, c_size_t))
end subroutine forbind_fail

! @helper forbind_address
recursive function forbind_address(data) result(address)
    type(*), intent(in), target :: data
    type(c_ptr) :: address
    address = c_loc(data)
end function forbind_address

! @helper forbind_object_address
! An object with bound procedures cannot be passed straight to an assumed type.
recursive function forbind_object_address(object) result(address)
    class(*), intent(in), target :: object
    type(c_ptr) :: address
    address = forbind_address(object)
end function forbind_object_address

! @helper forbind_array_address
recursive function forbind_array_address(data) result(address)
    type(*), intent(in), target :: data(*)
    type(c_ptr) :: address
    address = c_loc(data)
end function forbind_array_address

! @helper forbind_text_address
recursive function forbind_text_address(text) result(address)
    character(kind=c_char), intent(in), target :: text(*)
    type(c_ptr) :: address
    address = c_loc(text)
end function forbind_text_address

! @helper forbind_adjacent
! Whether nothing lies between the elements, as it does in a pointer to components.
recursive function forbind_adjacent(first, last, count, bits) result(adjacent)
    type(c_ptr), intent(in) :: first, last
    integer(c_size_t), intent(in) :: count, bits
    logical :: adjacent
    adjacent = transfer(last, 0_c_intptr_t) - transfer(first, 0_c_intptr_t) &
            == (count - 1) * (bits / 8)
end function forbind_adjacent

! @helper forbind_fence
! Marks the elements of an array after the first `used`, which nothing should change.
recursive subroutine forbind_fence(address, used, count, bits)
    type(c_ptr), intent(in) :: address
    integer(c_size_t), intent(in) :: used, count, bits
    integer(c_int8_t), pointer, volatile :: bytes(:)
    call c_f_pointer(address, bytes, [count * (bits / 8)])
    bytes(used * (bits / 8) + 1:) = -91_c_int8_t
end subroutine forbind_fence

! @helper forbind_overran
recursive function forbind_overran(address, used, count, bits) result(overran)
    type(c_ptr), intent(in) :: address
    integer(c_size_t), intent(in) :: used, count, bits
    logical :: overran
    integer(c_int8_t), pointer, volatile :: bytes(:)
    call c_f_pointer(address, bytes, [count * (bits / 8)])
    overran = any(bytes(used * (bits / 8) + 1:) /= -91_c_int8_t)
end function forbind_overran

! @helper forbind_same
recursive function forbind_same(first, second) result(same)
    class(*), intent(in), target :: first, second
    logical :: same
    class(*), pointer :: found
    found => first
    same = associated(found, second)
end function forbind_same

! @helper forbind_view
! A handle to an object that something else owns.
recursive function forbind_view(object, parent) result(handle)
    class(*), intent(in), target :: object
    type(c_ptr), intent(in), optional :: parent
    type(c_ptr) :: handle
    type(forbind_box), pointer :: box
    allocate(box)
    box%object => object
    if (present(parent)) then
        call c_f_pointer(parent, box%parent)
        box%parent%shares = box%parent%shares + 1
    end if
    handle = c_loc(box)
end function forbind_view

! @helper forbind_lend
! A handle for the time of a callback. Its box is on the stack, so a jump out leaks nothing.
recursive function forbind_lend(box, object) result(handle)
    type(forbind_box), intent(inout), target :: box
    class(*), intent(in), target :: object
    type(c_ptr) :: handle
    box%object => object
    box%shares = huge(box%shares)
    handle = c_loc(box)
end function forbind_lend

! @helper forbind_own
! A handle that takes over an object which was allocated through a pointer.
recursive function forbind_own(object) result(handle)
    class(*), intent(in), target :: object
    type(c_ptr) :: handle
    type(forbind_box), pointer :: box
    allocate(box)
    box%object => object
    box%owner = .true.
    handle = c_loc(box)
end function forbind_own

! @helper forbind_release
recursive subroutine forbind_release(handle)
    type(c_ptr), intent(in) :: handle
    type(forbind_box), pointer :: box, parent
    if (.not. c_associated(handle)) return
    call c_f_pointer(handle, box)
    do while (associated(box))
        box%shares = box%shares - 1
        if (box%shares > 0) return
        if (box%owner) deallocate(box%object)
        parent => box%parent
        deallocate(box)
        box => parent
    end do
end subroutine forbind_release

! @helper forbind_spare
! Leaves the holder of an old allocation to the script's views of it.
recursive subroutine forbind_spare(holder)
    class(*), intent(in), target :: holder
    logical :: kept
    kept = forbind_keep_allocation(forbind_own(holder))
end subroutine forbind_spare

! @helper forbind_spare_parts
! Empties an object that is about to be assigned, if a script has views of its allocatable parts.
impure elemental subroutine forbind_spare_parts(object)
    class(*), intent(inout), target :: object
    class(*), pointer :: blank
    type(forbind_box), target :: old
    integer(c_size_t) :: bytes
    logical :: kept
    old%object => object
    bytes = storage_size(object, c_size_t) / 8
    if (.not. forbind_keep_parts(c_null_ptr, c_loc(old), bytes)) return
    allocate(blank, mold=object)
    kept = forbind_keep_parts(forbind_own(blank), c_loc(old), bytes)
end subroutine forbind_spare_parts

! @helper forbind_conform
! Checks an argument of an elemental call against its result. A scalar has a step of zero.
recursive function forbind_conform(rank, extents, full_rank, full_extents, problem) result(step)
    character(len=*), intent(in) :: problem
    integer(c_int), intent(in) :: rank, full_rank
    integer(c_size_t), intent(in) :: extents(rank), full_extents(full_rank)
    integer(c_size_t) :: step
    step = 0
    if (rank == 0) return
    step = 1
    if (rank == full_rank) then
        if (all(extents == full_extents)) return
    end if
    call forbind_fail(problem)
end function forbind_conform
