! The Fortran module against the closed-form spectrum of tridiag(-1, 2, -1).
module chain
    use, intrinsic :: iso_c_binding
    implicit none
contains
    ! Scaled by the number at `context`.
    integer(c_int) function apply(context, n, count, x, y) bind(c)
        type(c_ptr), value :: context
        integer(c_size_t), value :: n, count
        real(c_double) :: x(n, count), y(n, count)
        real(c_double), pointer :: scale
        call c_f_pointer(context, scale)
        y = scale*(2*x - eoshift(x, 1) - eoshift(x, -1))
        apply = merge(0, 1, scale > 0)
    end function

    ! diag(1, 2, 3, ...) to the power at `context`.
    integer(c_int) function ladder(context, n, count, x, y) bind(c)
        type(c_ptr), value :: context
        integer(c_size_t), value :: n, count
        real(c_double) :: x(n, count), y(n, count)
        integer, pointer :: power
        integer(c_size_t) :: row
        call c_f_pointer(context, power)
        y = x*spread([(real(row, c_double)**power, row=1, n)], 2, count)
        ladder = 0
    end function
end module

program test_fortran
    use chain
    use houseig
    implicit none
    integer, parameter :: dp = c_double, n = 60
    real(dp), parameter :: pi = acos(-1.0_dp)
    real(dp), target :: a(n, n)
    real(dp) :: exact(n)
    type(house_result) :: r
    integer :: i, j

    a = reshape([((merge(2, merge(-1, 0, abs(i - j) == 1), i == j), i=1, n), j=1, n)], [n, n])
    exact = [(2 - 2*cos(i*pi/(n + 1)), i=1, n)]

    call test_dense
    call test_scalar_types
    call test_sparse
    call test_callback
    call test_options
    call test_targets
    call test_preconditioning
    call test_refusals
    call test_3d
    call test_clouds

contains

    subroutine expect(what, condition)
        character(*), intent(in) :: what
        logical, intent(in) :: condition
        if (.not. condition) error stop what
    end subroutine

    subroutine expect_values(what, values, tolerance)
        character(*), intent(in) :: what
        real(dp), intent(in) :: values(:), tolerance
        call expect(what//": "//r%message, r%status == HOUSE_OK .and. r%count == size(values))
        call expect(what, all(abs(r%values - values) <= tolerance))
        call expect(what, r%complete .and. all(r%converged))
    end subroutine

    subroutine test_dense
        real(dp), target :: work(n + 7, n + 3)
        work = 99
        do j = 1, n
            work(j + 2:n + 2, j + 1) = a(j:n, j)
        end do
        call house_eigs(house_dense(work(3:n + 2, 2:n + 1), HOUSE_LOWER), 3, HOUSE_SMALLEST, r)
        call expect_values("the lower triangle of a section", exact(1:3), 1e-11_dp)
        call expect("vectors", norm2(matmul(a, r%vectors) &
                                     - r%vectors*spread(r%values, 1, n)) < 1e-11)
        call expect("the kernel's name", any(r%kernel == ["portable", "avx2    ", &
                                                                "avx512  ", "neon    "]))
        work(1:n, 1:3) = r%vectors
        call house_eigs(house_dense(a), 2, HOUSE_SMALLEST, r, known=work(1:n, 1:3))
        call expect_values("known vectors in a section", exact(4:5), 1e-11_dp)
        call expect("known rank", r%known_rank == 3)
    end subroutine

    subroutine test_scalar_types
        real(c_float), target :: s(n, n)
        complex(dp), target :: z(n, n)
        complex(c_float), target :: c(n, n)
        z = a*reshape([((exp(cmplx(0, i - j, dp)), i=1, n), j=1, n)], [n, n])
        s = real(a, c_float)
        c = cmplx(z, kind=c_float)
        call house_eigs(house_dense(z), 1, HOUSE_LARGEST, r)
        call expect_values("complex", exact(n:n), 1e-11_dp)
        call expect("complex vector", all(abs(matmul(z, r%complex_vectors) &
                                              - exact(n)*r%complex_vectors) < 1e-11))
        call house_eigs(house_dense(s), 1, HOUSE_LARGEST, r)
        call expect_values("float", exact(n:n), 1e-4_dp)
        call expect("float vector", abs(norm2(r%float_vectors) - 1) < 1e-5)
        call house_eigs(house_dense(c), 1, HOUSE_LARGEST, r)
        call expect_values("complex float", exact(n:n), 1e-4_dp)
        call expect("complex float vector", abs(norm2(abs(r%complex_float_vectors)) - 1) < 1e-5)
    end subroutine

    subroutine test_sparse
        integer(c_int64_t), target :: offsets(n + 1), columns(2*n - 1)
        real(dp), target :: values(2*n - 1)
        offsets = [(2*i - 1, i=1, n), 2*n]
        columns = [(i, i + 1, i=1, n - 1), n]
        values = [(2, -1, i=1, n - 1), 2]
        call house_eigs(house_csr(offsets, columns, values, HOUSE_UPPER), 2, HOUSE_LARGEST, r)
        call expect_values("64-bit CSR", exact(n:n - 1:-1), 1e-11_dp)
        call house_eigs(house_csr(offsets, columns, values(2:), HOUSE_UPPER), 2, HOUSE_LARGEST, r)
        call expect("too few values", r%status == HOUSE_BAD_ARGUMENT)
    end subroutine

    subroutine test_callback
        real(dp), target :: scale
        type(house_operator) :: operator
        operator = house_callback(HOUSE_DOUBLE, n, c_funloc(apply), c_loc(scale))
        scale = 3
        call house_eigs(operator, 2, HOUSE_SMALLEST, r)
        call expect_values("callback", 3*exact(1:2), 1e-10_dp)
        scale = 0
        call house_eigs(operator, 2, HOUSE_SMALLEST, r)
        call expect("failing callback", r%status == HOUSE_CALLBACK_FAILED .and. size(r%values) == 0)
    end subroutine

    subroutine test_options
        real(dp), target :: b(n, n)
        b = merge(4, 0, a > 1)
        call house_eigs(house_dense(a), 2, HOUSE_SMALLEST, r, mass=house_dense(b))
        call expect_values("mass", exact(1:2)/4, 1e-11_dp)
        call house_eigs(house_dense(a), 0, HOUSE_INTERVAL, r, house_options(lower=1.1, upper=1.9))
        call expect_values("interval", pack(exact, exact > 1.1 .and. exact < 1.9), 1e-11_dp)
        call house_eigs(house_dense(a), 1, HOUSE_SMALLEST, r, &
                        house_options(method=HOUSE_METHOD_POWER, max_products=10))
        call expect("budget", r%status == HOUSE_BUDGET_SPENT .and. r%method == HOUSE_METHOD_POWER)
    end subroutine

    subroutine test_targets
        real(dp), target :: b(n, n)
        type(house_options) :: o
        o%shift = 0.9*exact(20) + 0.1*exact(21)
        call house_eigs(house_dense(a), 3, HOUSE_BOTH_ENDS, r)
        call expect_values("both ends", exact([n, n - 1, 1]), 1e-11_dp)
        call house_eigs(house_dense(a), 2, HOUSE_LEAST_MAGNITUDE, r)
        call expect_values("least magnitude", exact(1:2), 1e-11_dp)
        call house_eigs(house_dense(a), 2, HOUSE_ABOVE, r, o)
        call expect_values("above", exact(21:22), 1e-11_dp)
        call house_eigs(house_dense(a), 2, HOUSE_BOTH_SIDES, r, o)
        call expect_values("both sides", exact([21, 20]), 1e-11_dp)
        o%method = HOUSE_METHOD_LANCZOS
        call house_eigs(house_dense(a), 2, HOUSE_BELOW, r, o)
        call expect_values("below", exact([20, 19]), 1e-11_dp)
        call expect("factorizations", r%factorizations > 0 .and. r%factorizations < 10)
        o = house_options(shift=o%shift, distance=HOUSE_DISTANCE_CAYLEY)
        call house_eigs(house_dense(a), 1, HOUSE_FARTHEST, r, o)
        call expect_values("farthest by Cayley's distance", exact(1:1), 1e-11_dp)

        ! With B = A - 2 I, the value v of A gives the load v / (v - 2).
        b = merge(0.0_dp, a, a > 1)
        call house_eigs(house_dense(a), 1, HOUSE_SMALLEST, r, house_options(flags=HOUSE_BUCKLING), &
                        mass=house_dense(b))
        call expect_values("buckling", exact(n:n)/(exact(n:n) - 2), 1e-10_dp)
    end subroutine

    subroutine test_preconditioning
        integer, parameter :: order = 3000
        integer, target :: powers(2) = [1, -1]
        real(dp) :: entries(2*order)
        type(house_operator) :: operator, inverse
        integer(c_size_t) :: plain
        operator = house_callback(HOUSE_DOUBLE, order, c_funloc(ladder), c_loc(powers(1)))
        inverse = house_callback(HOUSE_DOUBLE, order, c_funloc(ladder), c_loc(powers(2)))
        call house_eigs(operator, 2, HOUSE_SMALLEST, r)
        plain = r%products
        call house_eigs(operator, 2, HOUSE_SMALLEST, r, preconditioner=inverse)
        call expect_values("preconditioner", [1.0_dp, 2.0_dp], 1e-9_dp)
        call expect("its saving", r%method == HOUSE_METHOD_DAVIDSON .and. 4*r%products < plain)
        entries = [(i, -1, i=1, order)]
        call house_eigs(operator, 2, HOUSE_SMALLEST, r, diagonal=entries(::2))
        call expect_values("diagonal in a section", [1.0_dp, 2.0_dp], 1e-9_dp)
        call expect("its saving", r%method == HOUSE_METHOD_DAVIDSON .and. 4*r%products < plain)
        call house_eigs(operator, 2, HOUSE_SMALLEST, r, diagonal=entries)
        call expect("diagonal of another order", r%status == HOUSE_BAD_ARGUMENT)
    end subroutine

    subroutine test_refusals
        call house_eigs(house_dense(a(1:n:2, 1:n:2)), 1, HOUSE_SMALLEST, r)
        call expect("strided rows", r%status == HOUSE_BAD_ARGUMENT)
        call house_eigs(house_dense(a(:, 2:)), 1, HOUSE_SMALLEST, r)
        call expect("not square", r%status == HOUSE_BAD_ARGUMENT)
        call house_eigs(house_dense(a), 1, HOUSE_SMALLEST, r, known=real(a(:, 1:1), c_float))
        call expect("known of another type", r%status == HOUSE_BAD_ARGUMENT)
        call house_eigs(house_dense(a), 1, HOUSE_SMALLEST, r, start=a(2:, 1:1))
        call expect("start of another order", r%status == HOUSE_BAD_ARGUMENT)
        call house_eigs(house_dense(a), 1, HOUSE_SMALLEST, r, mass=house_dense(a(:, 2:)))
        call expect("mass not square", r%status == HOUSE_BAD_ARGUMENT)
        call house_eigs(house_dense(a(2:, :n - 1)), 1, HOUSE_SMALLEST, r)
        call expect("not symmetric", r%status == HOUSE_NOT_SYMMETRIC .and. len(r%message) > 0)
    end subroutine

    subroutine test_3d
        real(dp), parameter :: tensor(6) = [2, -1, 0, 2, -1, 2]
        real(dp), parameter :: roots(3) = [2 - sqrt(2.0_dp), 2.0_dp, 2 + sqrt(2.0_dp)]
        real(dp), parameter :: points(3, 4) = reshape([6, 5, 5, 4, 5, 5, 5, 7, 5, 5, 3, 5], [3, 4])
        real(dp) :: values(3, 2), frames(3, 3, 2), mean(3)
        real(c_float) :: single(3)
        integer :: status
        status = house_eig3_batch(2_c_size_t, reshape([3*tensor, tensor], [6, 2]), values, frames)
        call expect("batch", status == HOUSE_OK .and. norm2(values(:, 1) - 3*roots) < 1e-14)
        call expect("columns are vectors", norm2(matmul(a(:3, :3), frames(:, :, 2)) &
                                                 - frames(:, :, 2)*spread(roots, 1, 3)) < 1e-14)
        status = house_eig3(real(tensor, c_float), single)
        call expect("float, values alone", status == HOUSE_OK .and. norm2(single - roots) < 1e-5)
        status = house_pca(4_c_size_t, points, 3_c_size_t, mean=mean, variances=values(:, 1), &
                           axes=frames(:, :, 1))
        call expect("pca", status == HOUSE_OK .and. norm2(values(:, 1) - [2.0, 0.5, 0.0]) < 1e-14)
        call expect("mean and axis", norm2(mean - 5) + norm2(frames(:, 1, 1) - [0, 1, 0]) < 1e-14)
    end subroutine

    subroutine test_clouds
        real(dp), parameter :: points(3, 4) = reshape([0, 0, 5, 1, 0, 5, 0, 2, 5, 4, 4, 5], [3, 4])
        integer(c_size_t), parameter :: count = 4, three = 3
        real(dp) :: normals(3, 4), turn(3, 3), shift(3)
        real(c_float) :: distances(3, 4)
        integer(c_int64_t) :: indices(3, 4)
        integer :: status
        status = house_cloud_neighbors(count, real(points, c_float), three, three, 1.5_c_float, &
                                       indices, distances)
        call expect("neighbors", status == HOUSE_OK .and. all(indices(:, 2) == [1, 0, -1]))
        call expect("distances", abs(distances(2, 2) - 1) < 1e-6)
        status = house_cloud_normals(count, points, three, three, 0.0_dp, [0d0, 0d0, 0d0], normals)
        call expect("normals", status == HOUSE_OK .and. norm2(normals(3, :) + 1) < 1e-14)
        status = house_rot3_align(count, points, cshift(points, 1) + 7, center=.true._c_bool, &
                                  r=turn, translation=shift)
        call expect("align", status == HOUSE_OK .and. norm2(shift - 7) < 1e-13)
        call expect("by rows", norm2(matmul(points(:, 3), turn) - [2, 5, 0]) < 1e-13)
    end subroutine
end program
