module targets
  type :: pair
    real(8) :: first = 0, second = 5
  end type
  type(pair), target :: pairs(3)
  real(8), target :: reals(6) = [1, 2, 3, 4, 5, 6]
  integer, target :: table(4, 4) = 0
  logical, target :: truths(4) = .false.
  character(len=2), target :: words(4) = ["aa", "bb", "cc", "dd"]
end module

subroutine stride()
  use targets
  use Aimed
  use Held
  row => reals(6:1:-2)
  plane => table(1:4:3, 2:3)
  flags => truths(1:4:2)
  tags => words(2:4:2)
  one%y => reals(1:6:2)
end subroutine

subroutine components()
  use targets
  use Aimed
  row => pairs%second
end subroutine

subroutine inside()
  use Aimed
  use Held
  row => base(7::2)
end subroutine

real(8) function shown(which)
  use targets
  use Seen
  use, intrinsic :: iso_c_binding
  interface
    type(c_ptr) function aim_address_near() bind(C)
      import
    end function
  end interface
  integer :: which
  near => pairs%second
  select case (which)
  case (1); shown = sum(reals * [1, 10, 100, 1000, 10000, 100000])
  case (2); shown = table(4, 3) + 10 * sum(table)
  case (3); shown = findloc(truths, .true., 1) + 10 * index(words(3) // words(4), "zz")
  case (4); shown = sum(pairs%second) + 100 * sum(pairs%first)
  case default; shown = merge(1, 0, c_associated(aim_address_near()))
  end select
end function

! Frees the arrays of many objects out of order, some of them behind the database's back.
integer function churn(cells)
  use Cellmodule
  integer :: cells, round, i
  type(Cell) :: all(cells)
  churn = 0
  do round = 1, 3
    do i = 1, cells
      associate (one => all(1 + mod(i * 7919, cells)))
        one%m = 1 + mod(i * round, 40)
        call Cellchange(one)
        if (size(one%y) == one%m .and. nint(sum(one%y)) == 2 * one%m) churn = churn + 1
        if (mod(i, 5) == round) deallocate(one%y)
        if (mod(i, 7) == round) call Cellfree(one)
      end associate
    end do
  end do
  do i = 1, cells
    call Cellfree(all(i))
  end do
end function
