! The modes of a ring of masses and springs, from Fortran. The ring's free rotation is known and
! deflated, and every other frequency comes twice.
program ring
    use, intrinsic :: iso_fortran_env, only: real64
    use houseig
    implicit none
    integer, parameter :: n = 500, k = 6
    real(real64), parameter :: pi = acos(-1.0_real64)
    integer, target :: offsets(n + 1), columns(3*n)
    real(real64), target :: values(3*n)
    real(real64) :: rotation(n, 1), exact(k)
    type(house_result) :: modes
    integer :: i

    offsets = [(3*i + 1, i=0, n)]
    columns = [(modulo(i - 2, n) + 1, i, modulo(i, n) + 1, i=1, n)]
    values = [(-1, 2, -1, i=1, n)]
    rotation = 1

    call house_eigs(house_csr(offsets, columns, values), k, HOUSE_SMALLEST, modes, known=rotation)
    if (modes%status /= HOUSE_OK) error stop modes%message

    exact = [(2*sin(pi*ceiling(i/2.0)/n), i=1, k)]
    print "(2a16)", "frequency", "exact"
    print "(2f16.10)", (sqrt(modes%values(i)), exact(i), i=1, k)
    if (any(abs(modes%values - exact**2) > 1e-11_real64)) error stop "wrong frequencies"
end program
