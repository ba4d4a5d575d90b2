aim

***** Aimed:
row(:) _real
plane(2,2) _integer
flags(2) _logical
tags(2) _character*2
none(0) real
empty(0) _complex
letter character*1 /"a"/
bits(2) logical*1
short integer*2
tiny float
few(3) float limited(2)

***** Huge:
wide integer
square(2*wide*wide*wide) _real

***** Bounded:
floored(max(wide/2, 2*wide*wide*wide, 1)) _real

***** Code:
stride() subroutine
components() subroutine
inside() subroutine
shown(which:integer) real function
churn(cells:integer) integer function

***** Seen language "C":
near(:) _real
