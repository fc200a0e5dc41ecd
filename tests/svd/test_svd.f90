! On the n x (n + 1) difference matrix, whose values are 2 cos(pi j / (2 n + 2)).
module difference
    use, intrinsic :: iso_c_binding
    implicit none
    integer, parameter :: n = 150
contains
    integer(c_int) function multiply(context, adjoint, count, x, y) bind(c)
        type(c_ptr), value :: context
        logical(c_bool), value :: adjoint
        integer(c_size_t), value :: count
        real(c_double) :: x(merge(n, n + 1, adjoint), count), y(merge(n + 1, n, adjoint), count)
        if (adjoint) then
            y = 0
            y(2:, :) = x
            y(:n, :) = y(:n, :) - x
        else
            y = x(2:, :) - x(:n, :)
        end if
        multiply = merge(1, 0, c_associated(context))
    end function
end module

program test_svd
    use difference
    use houseig
    implicit none
    integer, parameter :: dp = c_double, k = 3
    real(dp), target :: work(n + 2, n + 1), values(2*n)
    real(c_float), target :: single(n, n + 1)
    complex(dp), target :: turned(n + 1, n)
    integer(c_int32_t), target :: offsets(n + 1), indices(2*n)
    integer(c_int64_t), target :: long_offsets(n + 1), long_indices(2*n)
    real(dp) :: exact(n)
    type(house_svd_result) :: r, more
    integer :: i

    work = 0
    do i = 1, n
        work(i, i:i + 1) = [-1, 1]
        values(2*i - 1:2*i) = [-1, 1]
        indices(2*i - 1:2*i) = [i, i + 1]
    end do
    offsets = [(2*i - 1, i=1, n + 1)]
    exact = [(2*cos(acos(0.0_dp)*i/(n + 1)), i=1, n)]

    call house_svds(house_rectangle_dense(work(:n, :)), k, HOUSE_LARGEST, r)
    call expect_values("a section", r, exact(:k), 1e-13_dp)
    call expect("A v = s u", &
                norm2(matmul(work(:n, :), r%right(:, k)) - r%values(k)*r%left(:, k)) < 2e-12)
    call expect("shares", all(abs(r%shares - exact(:k)**2/(2*n)) < 1e-14) .and. size(r%means) == 0)
    call expect("the last field", len(r%kernel) >= 4 .and. r%products > 0)

    call house_svds(house_rectangle_csr(n + 1, offsets, indices, values), k, HOUSE_LARGEST, more, &
                    known=r%right)
    call expect_values("CSR, deflated", more, exact(k + 1:2*k), 1e-12_dp)
    long_offsets = offsets
    long_indices = indices
    call house_svds(house_rectangle_csc(n + 1, long_offsets, long_indices, values), k, &
                    HOUSE_SMALLEST, r)
    call expect_values("CSC", r, exact(n:n - k + 1:-1), 1e-13_dp)
    call expect("CSC's shape", all(shape(r%left) == [n + 1, k]))
    call house_svds(house_rectangle_callback(HOUSE_DOUBLE, n, n + 1, c_funloc(multiply)), k, &
                    HOUSE_LARGEST, r)
    call expect_values("a callback", r, exact(:k), 1e-13_dp)

    single = real(work(:n, :), c_float)
    call house_svds(house_rectangle_dense(single), k, HOUSE_LARGEST, r)
    call expect_values("float", r, exact(:k), 1e-5_dp)
    call expect("float vectors", abs(norm2(r%float_left(:, 1)) - 1) < 1e-5)

    ! Centring the transpose, whose columns sum to 0, takes out exactly what is added.
    turned = transpose((0, 1)*work(:n, :) + (3, 4))
    call house_svds(house_rectangle_dense(turned), k, HOUSE_LARGEST, r, &
                    house_svd_options(flags=HOUSE_CENTER))
    call expect_values("complex, centred", r, exact(:k), 1e-13_dp)
    call expect("means", count(abs(r%complex_means - (3, 4)) < 1e-14) == n)

    call house_svds(house_rectangle_dense(work(::2, :)), k, HOUSE_LARGEST, r)
    call expect("a stride is refused", r%status == HOUSE_BAD_ARGUMENT)
    call house_svds(house_rectangle_dense(work), k, HOUSE_LARGEST, r, known=single)
    call expect("unsuitable vectors are refused", r%status == HOUSE_BAD_ARGUMENT)
    call house_svds(house_rectangle_dense(work), n + 2, HOUSE_LARGEST, r)
    call expect("k is refused", r%count == 0 .and. index(r%message, "k is") == 1)

contains

    subroutine expect(claim, holds)
        character(*), intent(in) :: claim
        logical, intent(in) :: holds
        if (.not. holds) error stop claim
    end subroutine

    subroutine expect_values(claim, result, wanted, tolerance)
        character(*), intent(in) :: claim
        type(house_svd_result), intent(in) :: result
        real(dp), intent(in) :: wanted(:), tolerance
        call expect(claim//": "//result%message, result%status == HOUSE_OK .and. result%complete)
        call expect(claim, all(abs(result%values - wanted) < tolerance) .and. all(result%converged))
    end subroutine
end program
