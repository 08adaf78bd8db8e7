# Uncertainties add in quadrature.
10 +/- 3 + 20 +/- 4
10 +/- 3 - 20 +/- 4
10 +/- 0.3 * 20 +/- 0.8
10 +/- 0.3 / 20 +/- 0.8

# An operand of 0 has no relative uncertainty, but the result has an absolute one.
0 +/- 0.5 * 4 +/- 1
0 +/- 0.5 / 4 +/- 1

# These three give an exact result.
7.5 +/- 1 % 2
3 +/- 1 ** 2
81 +/- 1 // 4

# A sign binds tighter than a power, and powers group to the right.
-2 ** 2
2 ** 3 ** 2
+1.5e3 * (.5 + 1.)

# Functions propagate by the derivative.
sin(0 +/- 0.1)
cos(0 +/- 0.1)
sqrt(16 +/- 2)
