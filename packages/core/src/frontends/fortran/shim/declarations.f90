! @helper forbind_box
! What a handle points to. A view may hold a share of the box whose object it is part of.
type :: forbind_box
    class(*), pointer :: object => null()
    type(forbind_box), pointer :: parent => null()
    integer(c_size_t) :: shares = 1
    logical :: owner = .false.
end type forbind_box

! @helper forbind_frame
type, bind(C) :: forbind_frame
    type(c_funptr) :: callback
    type(c_ptr) :: context
    integer(c_int64_t) :: key
    type(c_ptr) :: links(3)
end type forbind_frame

! @helper forbind_push_frame forbind_pop_frame forbind_find_frame
interface
    subroutine forbind_push_frame(frame, key, callback, context) &
            bind(C, name="forbind1_push_frame")
        import
        type(forbind_frame), target :: frame
        integer(c_int64_t), value :: key
        type(c_funptr), value :: callback
        type(c_ptr), value :: context
    end subroutine forbind_push_frame

    subroutine forbind_pop_frame() bind(C, name="forbind1_pop_frame")
    end subroutine forbind_pop_frame

    subroutine forbind_find_frame(key, callback, context) bind(C, name="forbind1_find_frame")
        import
        integer(c_int64_t), value :: key
        type(c_funptr), intent(out) :: callback
        type(c_ptr), intent(out) :: context
    end subroutine forbind_find_frame
end interface

! @helper forbind_callback
type, bind(C) :: forbind_callback
    type(c_funptr) :: callback = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
end type forbind_callback

! @helper forbind_keep
interface
    function forbind_keep(kept, count, spare, spares, callback, context) &
            bind(C, name="forbind1_keep")
        import
        type(forbind_callback), intent(inout) :: kept(*)
        integer(c_int), value :: count, spares
        integer(c_int), intent(inout) :: spare
        type(c_funptr), value :: callback
        type(c_ptr), value :: context
        integer(c_int) :: forbind_keep
    end function forbind_keep
end interface

! @helper forbind_raise
interface
    subroutine forbind_raise(text, length) bind(C, name="forbind1_fail")
        import
        character(kind=c_char), intent(in) :: text(*)
        integer(c_size_t), value :: length
    end subroutine forbind_raise
end interface

! @helper forbind_gather forbind_scatter
interface
    function forbind_gather(items, count, bytes, changes) bind(C, name="forbind1_gather")
        import
        type(c_ptr), intent(in) :: items(*)
        integer(c_size_t), value :: count, bytes
        logical(c_bool), value :: changes
        type(c_ptr) :: forbind_gather
    end function forbind_gather

    subroutine forbind_scatter(array, count, bytes, changes) bind(C, name="forbind1_scatter")
        import
        type(c_ptr), value :: array
        integer(c_size_t), value :: count, bytes
        logical(c_bool), value :: changes
    end subroutine forbind_scatter
end interface

! @helper forbind_keep_allocation
interface
    function forbind_keep_allocation(handle) bind(C, name="forbind1_keep_allocation")
        import
        type(c_ptr), value :: handle
        logical(c_bool) :: forbind_keep_allocation
    end function forbind_keep_allocation
end interface

! @helper forbind_keep_parts
interface
    function forbind_keep_parts(blank, old, bytes) bind(C, name="forbind1_keep_parts")
        import
        type(c_ptr), value :: blank, old
        integer(c_size_t), value :: bytes
        logical(c_bool) :: forbind_keep_parts
    end function forbind_keep_parts
end interface
