! The memory of the dynamic arrays of one package.
module PACKAGE_storage
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_intptr_t, c_loc, c_null_ptr, c_ptr
  implicit none
  private
  public :: forbind_request, forbind_fit, forbind_refuse, forbind_lower
  public :: forbind_allot, forbind_change, forbind_free, forbind_pin, forbind_unpin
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

  ! Only memory on record is ever freed, so an array may also point at the user's own data.
  ! The records form a treap: a search tree by address, and a heap by a random priority.
  type :: record
    integer(c_intptr_t) :: start = 0, past = 0
    character(len=:), allocatable :: owner
    class(*), pointer :: memory(:) => null()
    ! The array counts as one holder, and so does each view from another language.
    integer(kind=8) :: holders = 1, priority = 0
    type(record), pointer :: left => null(), right => null()
  end type record

  type(record), pointer, save :: records => null()
  integer(kind=8), save :: noise = 1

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

  ! The record of the memory that an address lies in.
  function find(address) result(found)
    type(c_ptr), intent(in) :: address
    type(record), pointer :: found, node
    integer(c_intptr_t) :: key
    key = transfer(address, key)
    found => null()
    node => records
    do while (associated(node))
      if (key < node%start) then
        node => node%left
      else
        found => null()
        if (key < node%past) found => node
        node => node%right
      end if
    end do
  end function find

  ! Moves the records that start at `key` or later from `tree` to `rest`.
  recursive subroutine divide(tree, key, rest)
    type(record), pointer, intent(inout) :: tree
    integer(c_intptr_t), intent(in) :: key
    type(record), pointer, intent(out) :: rest
    type(record), pointer :: lower
    rest => null()
    if (.not. associated(tree)) return
    if (tree%start < key) then
      call divide(tree%right, key, rest)
    else
      rest => tree
      lower => rest%left
      call divide(lower, key, rest%left)
      tree => lower
    end if
  end subroutine divide

  ! Adds records that all come after those of `tree`.
  recursive subroutine append(tree, rest)
    type(record), pointer, intent(inout) :: tree
    type(record), pointer, intent(in) :: rest
    type(record), pointer :: higher
    if (.not. associated(rest)) return
    if (.not. associated(tree)) then
      tree => rest
    else if (tree%priority > rest%priority) then
      call append(tree%right, rest)
    else
      higher => rest%left
      call append(tree, higher)
      rest%left => tree
      tree => rest
    end if
  end subroutine append

  ! Takes out the records that start in a range of addresses, and puts `entry` in their place.
  subroutine exchange(start, past, entry, removed)
    integer(c_intptr_t), intent(in) :: start, past
    type(record), pointer, intent(in) :: entry
    type(record), pointer, intent(out) :: removed
    type(record), pointer :: rest
    call divide(records, start, removed)
    call divide(removed, past, rest)
    call append(records, entry)
    call append(records, rest)
  end subroutine exchange

  subroutine remember(name, address, bytes, memory)
    character(len=*), intent(in) :: name
    type(c_ptr), intent(in) :: address
    integer(kind=8), intent(in) :: bytes
    class(*), pointer, intent(in) :: memory(:)
    type(record), pointer :: entry, stale
    noise = ieor(noise, ishft(noise, 7))
    noise = ieor(noise, ishft(noise, -9))
    allocate(entry)
    entry%start = transfer(address, entry%start)
    entry%past = entry%start + int(bytes, c_intptr_t)
    entry%owner = name
    entry%memory => memory
    entry%priority = noise
    call exchange(entry%start, entry%past, entry, stale)
    call forget(stale)
  end subroutine remember

  ! Records are left over where the user's code deallocated arrays itself.
  recursive subroutine forget(stale)
    type(record), pointer, intent(inout) :: stale
    if (.not. associated(stale)) return
    call forget(stale%left)
    call forget(stale%right)
    nullify(stale%memory)
    call let_go(stale)
  end subroutine forget

  subroutine release(name, address)
    character(len=*), intent(in) :: name
    type(c_ptr), intent(in) :: address
    type(record), pointer :: entry, none, removed
    entry => find(address)
    if (.not. associated(entry)) return
    if (entry%owner /= name .or. entry%start /= transfer(address, entry%start)) return
    none => null()
    call exchange(entry%start, entry%start + 1, none, removed)
    call let_go(removed)
  end subroutine release

  subroutine let_go(entry)
    type(record), pointer, intent(inout) :: entry
    entry%holders = entry%holders - 1
    if (entry%holders > 0) return
    if (associated(entry%memory)) deallocate(entry%memory)
    deallocate(entry)
  end subroutine let_go

  ! Keeps the memory around an address for a view. Gives no token if it is not on record.
  function forbind_pin(address) result(token) bind(C, name="PACKAGE__pin")
    type(c_ptr), value :: address
    type(c_ptr) :: token
    type(record), pointer :: entry
    token = c_null_ptr
    entry => find(address)
    if (.not. associated(entry)) return
    entry%holders = entry%holders + 1
    token = c_loc(entry)
  end function forbind_pin

  subroutine forbind_unpin(token) bind(C, name="PACKAGE__unpin")
    type(c_ptr), value :: token
    type(record), pointer :: entry
    call c_f_pointer(token, entry)
    call let_go(entry)
  end subroutine forbind_unpin

  ! @each
  subroutine ROUTINE(request, name, array, lower, upper, fill)
    type(forbind_request), intent(in) :: request
    character(len=*), intent(in) :: name
    ELEMENT, pointer, intent(inout) :: array(EACH{:})
    integer(kind=8), intent(in), optional :: lower(RANK), upper(RANK)
    ELEMENT, intent(in), optional :: fill(1)
    ELEMENT, pointer :: memory(:), fresh(EACH{:})
    class(*), pointer :: untyped(:)
    integer(kind=8) :: low(RANK), high(RANK), first(RANK), last(RANK)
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
      if (.not. associated(find(old))) return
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
    call remember(name, c_loc(memory), size(memory, kind=8) * (storage_size(memory, 8) / 8), untyped)
  end subroutine ROUTINE
  ! @end
end module PACKAGE_storage
