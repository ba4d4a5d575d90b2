! Sizes the dynamic arrays of one package.
module PACKAGE_storage
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_intptr_t, c_loc, c_null_ptr, c_ptr
  use PACKAGE_records, only: on_record, release, remember
  implicit none
  private
  public :: forbind_request, forbind_fit, forbind_refuse, forbind_lower
  public :: forbind_allot, forbind_change, forbind_free
  ! @public

  integer, parameter :: forbind_allot = 1, forbind_change = 2, forbind_free = 3, forbind_shape = 4
  ! Gives a copied object arrays of its own.
  integer, parameter :: forbind_detach = 5

  ! What to do with the arrays of a group, or with the one that is named. With `lent`, that one
  ! points at the caller's memory.
  type :: forbind_request
    sequence
    integer :: action
    logical :: verbose = .false.
    character(len=128) :: only = " "
    integer(kind=8) :: extents(15) = 0
    integer(c_intptr_t) :: lent = 0
  end type forbind_request

contains

  function forbind_lower(text) result(lower)
    character(len=*), intent(in) :: text
    character(len=len(text)) :: lower
    integer :: i, code
    lower = adjustl(text)
    do i = 1, len(lower)
      code = iachar(lower(i:i))
      if (code >= 65 .and. code <= 90) lower(i:i) = achar(code + 32)
    end do
  end function forbind_lower

  ! A request for one array: these extents, its declared ones if rank is 0, or none if it is -1.
  ! After the extents comes the address of memory to borrow, or 0. A rank of -2 detaches.
  function forbind_fit(name, rank, extents) result(request)
    character(len=*), intent(in) :: name
    integer, intent(in) :: rank
    integer(kind=8), intent(in) :: extents(*)
    type(forbind_request) :: request
    request = forbind_request(merge(forbind_change, forbind_free, rank == 0), .false., name)
    if (rank == -2) request%action = forbind_detach
    if (rank <= 0) return
    request%action = forbind_shape
    request%extents(:min(rank, 15)) = extents(:min(rank, 15))
    request%lent = extents(rank + 1)
  end function forbind_fit

  subroutine fail(name, reason)
    character(len=*), intent(in) :: name, reason
    character(len=:), allocatable :: message
    message = "cannot allocate " // name // ": " // reason
    error stop message
  end subroutine fail

  ! Stops if the request needs the declared bounds of an array, which cannot be worked out.
  subroutine forbind_refuse(request, name, reason)
    type(forbind_request), intent(in) :: request
    character(len=*), intent(in) :: name, reason
    if (request%only /= " " .and. request%only /= name) return
    if (request%action <= forbind_change) call fail(name, reason)
  end subroutine forbind_refuse

  ! Works out an array's new bounds, and whether the request concerns it at all.
  logical function concerns(request, name, low, high, lower, upper)
    type(forbind_request), intent(in) :: request
    character(len=*), intent(in) :: name
    integer(kind=8), intent(out) :: low(:), high(:)
    integer(kind=8), intent(in), optional :: lower(size(low)), upper(size(low))
    low = 1
    if (present(lower)) low = lower
    high = low + request%extents(:size(low)) - 1
    concerns = request%only == " " .or. request%only == name
    if (request%action > forbind_change) return
    concerns = concerns .and. present(upper)
    if (concerns) high = max(upper, low - 1)
  end function concerns

  logical function stays(request, low, high, first, last)
    type(forbind_request), intent(in) :: request
    integer(kind=8), intent(in) :: low(:), high(:), first(:), last(:)
    stays = request%action == forbind_change .or. request%action == forbind_shape
    stays = stays .and. request%lent == 0
    stays = stays .and. all(high - low == last - first) .and. all(low == first .or. high < low)
  end function stays

  ! The number of elements to allocate. An empty array gets one, so that it has an address.
  function element_count(request, name, low, high) result(count)
    type(forbind_request), intent(in) :: request
    character(len=*), intent(in) :: name
    integer(kind=8), intent(in) :: low(:), high(:)
    integer(kind=8) :: count
    integer :: i
    if (product(dble(high - low + 1)) > 1d15) call fail(name, "it has too many elements")
    count = max(product(high - low + 1), int(1, kind=8))
    if (.not. request%verbose) return
    write (*, "(2a)", advance="no") name, "("
    write (*, "(*(i0, ':', i0, :, ','))", advance="no") (low(i), high(i), i = 1, size(low))
    write (*, "(a)") ")"
  end function element_count

  ! @each
  subroutine ROUTINE(request, name, array, lower, upper, fill)
    type(forbind_request), intent(in) :: request
    character(len=*), intent(in) :: name
    ELEMENT, pointer, intent(inout) :: array(EACH{:})
    integer(kind=8), intent(in), optional :: lower(RANK), upper(RANK)
    ELEMENT, intent(in), optional :: fill(1)
    ELEMENT, pointer :: memory(:), fresh(EACH{:})
    class(*), pointer :: untyped(:)
    integer(kind=8) :: low(RANK), high(RANK), first(RANK), last(RANK), bytes
    type(c_ptr) :: old
    integer :: status
    if (.not. concerns(request, name, low, high, lower, upper)) return
    old = c_null_ptr
    first = low
    last = high
    if (associated(array)) then
      first = lbound(array, kind=8)
      last = ubound(array, kind=8)
      if (stays(request, low, high, first, last)) return
      if (is_contiguous(array)) old = c_loc(array)
      if (any(request%action == [forbind_allot, forbind_free]) .or. request%lent /= 0) then
        nullify(array)
        call release(name, old)
      end if
    end if
    if (request%action == forbind_free) return
    if (request%action == forbind_detach) then
      if (.not. on_record(old)) return
      low = first
      high = last
      old = c_null_ptr
    end if
    if (request%lent /= 0) then
      call c_f_pointer(transfer(request%lent, old), memory, [product(high - low + 1)])
      array(EACH{low(#):high(#)}) => memory
      return
    end if
    allocate(memory(element_count(request, name, low, high)), stat=status)
    if (status /= 0) call fail(name, "there is not enough memory")
    if (present(fill)) then
      memory = fill(1)
    else
      memory = ZERO
    end if
    fresh(EACH{low(#):high(#)}) => memory
    if (associated(array)) then
      first = max(first, low)
      last = min(last, high)
      fresh(EACH{first(#):last(#)}) = array(EACH{first(#):last(#)})
      call release(name, old)
    end if
    array => fresh
    untyped => memory
    bytes = size(memory, kind=8) * (storage_size(memory, 8) / 8)
    call remember(name, c_loc(memory), bytes, untyped)
  end subroutine ROUTINE
  ! @end
end module PACKAGE_storage
