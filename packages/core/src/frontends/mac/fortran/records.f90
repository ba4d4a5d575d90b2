! Knows the memory that the package allocated, and frees it when its last holder lets go.
module PACKAGE_records
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_intptr_t, c_loc, c_null_ptr, c_ptr
  implicit none
  private
  public :: on_record, remember, release, forbind_pin, forbind_unpin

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

  logical function on_record(address)
    type(c_ptr), intent(in) :: address
    on_record = associated(find(address))
  end function on_record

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
end module PACKAGE_records
