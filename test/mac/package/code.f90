subroutine scale(factor, values, k)
  integer :: k
  real(8) :: factor, values(k)
  values = factor * values
end subroutine

subroutine fill(k, a)
  integer :: k
  real(8) :: a(k, 2)
  a(:, 1) = 1
  a(:, 2) = 2
end subroutine

real(8) function total()
  use Dynamic
  total = sum(x) + 1000 * lbound(x, 1) + 100 * lbound(plane, 1)
end function

integer function measure(text, trimmed)
  character(len=*) :: text
  logical :: trimmed
  measure = merge(len_trim(text), len(text), trimmed)
end function

subroutine regrid(k)
  use Values
  integer :: k
  n = k
  call gchange("dynamic", 0)
  if (k == 0) call gfree("Dynamic", 0)
  if (k < 0) call gallot("Nowhere", 0)
end subroutine

subroutine chain(k)
  use Dynamic
  integer :: k
  link => NewNode()
  link%m = k
  call Nodeallot(link)
  link%next => NewNode()
  link%next%j = k
end subroutine

subroutine unchain()
  use Dynamic
  call ReleaseNode(link%next)
  call ReleaseNode(link)
end subroutine

integer function payload(item)
  use Nodemodule
  type(Node) :: item
  payload = item%j
end function

integer function history()
  use Private
  history = calls
  calls = 0
end function

integer function conceal(k)
  use sim_macros
  integer :: k
  conceal = k + NMAX
end function

subroutine narrow()
  call setlimit("part", "(2:n+1)")
end subroutine

integer function bump()
  integer :: number
  common /legacy/ number
  number = number + 1
  bump = number
end function

subroutine simgetactionwatched(dummy)
  use Private
  integer :: dummy
  if (calls < 0) error stop "out of order"
  calls = calls + 1 + dummy
end subroutine

subroutine simsetactionwatched(dummy, value)
  use Private
  integer :: dummy, value
  calls = calls + 100 * value + dummy
end subroutine

subroutine leafgetactionxx(object)
  use Leafmodule
  use Private
  type(Leaf) :: object
  calls = calls + nint(object%xx)
end subroutine

subroutine leafsetactionxx(object, value)
  use Leafmodule
  use Private
  type(Leaf) :: object
  real(8) :: value
  calls = calls + 10 * nint(value - object%xx)
end subroutine
