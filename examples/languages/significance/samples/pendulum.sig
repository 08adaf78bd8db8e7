# Gravity, from a pendulum's length in metres and its period in seconds.
{length : real}
{period : real}
{omega : real}

length := 9.92e-1 +/- 2E-3
period := 2.0 +/- 0.01
omega := 2 * 3.14159265358979 / period

omega
length * omega ** 2     # a power drops its uncertainty, so only the length's is left
