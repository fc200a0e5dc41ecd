! The solver, as in <houseig/eigen.h>.
module houseig_eigen
    use, intrinsic :: iso_c_binding
    use houseig_operator
    implicit none
    private

    public :: house_options, house_result, house_eigs, house_mumps

    integer(c_int), parameter, public :: &
        HOUSE_OK = 0, HOUSE_BAD_ARGUMENT = 1, HOUSE_OUT_OF_MEMORY = 2, HOUSE_TOO_LARGE = 3, &
        HOUSE_NOT_FINITE = 4, HOUSE_NOT_SYMMETRIC = 5, HOUSE_BAD_CSR = 6, HOUSE_NOT_DEFINITE = 7, &
        HOUSE_CALLBACK_FAILED = 8, HOUSE_CANCELLED = 9, HOUSE_BUDGET_SPENT = 10, &
        HOUSE_TOLERANCE_UNREACHABLE = 11, HOUSE_NEEDS_SOLVER = 12, HOUSE_SINGULAR = 13, &
        HOUSE_FACTORIZATION_FAILED = 14, HOUSE_LAPACK_FAILED = 15, &
        HOUSE_COMMUNICATION_FAILED = 16, HOUSE_DEGENERATE = 17
    integer(c_int), parameter, public :: &
        HOUSE_SMALLEST = 0, HOUSE_LARGEST = 1, HOUSE_MAGNITUDE = 2, HOUSE_NEAREST = 3, &
        HOUSE_INTERVAL = 4, HOUSE_LEAST_MAGNITUDE = 5, HOUSE_BOTH_ENDS = 6, HOUSE_ABOVE = 7, &
        HOUSE_BELOW = 8, HOUSE_BOTH_SIDES = 9, HOUSE_FARTHEST = 10
    integer(c_int), parameter, public :: &
        HOUSE_DISTANCE_PLAIN = 0, HOUSE_DISTANCE_BUCKLING = 1, HOUSE_DISTANCE_CAYLEY = 2
    integer(c_int), parameter, public :: &
        HOUSE_METHOD_AUTO = 0, HOUSE_METHOD_LANCZOS = 1, HOUSE_METHOD_POWER = 2, &
        HOUSE_METHOD_DENSE = 3, HOUSE_METHOD_DAVIDSON = 4
    integer, parameter, public :: HOUSE_RELATIVE = 2**16, HOUSE_SKIP_CHECK = 2**17, &
        HOUSE_NO_FACTOR = 2**18, HOUSE_BUCKLING = 2**19

    ! house_eigs fills in the vectors, operators and diagonal from its arguments of those names.
    type, bind(c) :: house_options
        integer(c_size_t) :: struct_size = 0
        integer(c_int64_t) :: flags = 0
        integer(c_int) :: method = HOUSE_METHOD_AUTO, threads = 0
        real(c_double) :: tolerance = 0
        type(c_ptr) :: known = c_null_ptr
        integer(c_size_t) :: known_count = 0
        type(c_ptr) :: start = c_null_ptr
        integer(c_size_t) :: start_count = 0
        type(c_ptr) :: mass = c_null_ptr
        real(c_double) :: shift = 0, lower = 0, upper = 0
        type(c_ptr) :: inverse = c_null_ptr, factorizer = c_null_ptr
        real(c_double) :: miss_probability = 0
        integer(c_int64_t) :: seed = 0
        integer(c_size_t) :: max_products = 0, basis_size = 0
        type(c_funptr) :: progress = c_null_funptr
        type(c_ptr) :: progress_context = c_null_ptr, partition = c_null_ptr
        type(c_ptr) :: preconditioner = c_null_ptr, diagonal = c_null_ptr
        real(c_double) :: value_tolerance = 0
        integer(c_int) :: distance = HOUSE_DISTANCE_PLAIN
    end type

    ! There is nothing to free. Of the four arrays of vectors, that of the operator's type is set.
    type :: house_result
        integer(c_int) :: status = HOUSE_BAD_ARGUMENT, method = HOUSE_METHOD_AUTO
        character(:), allocatable :: message, kernel
        real(c_double), allocatable :: values(:), residuals(:), errors(:)
        logical, allocatable :: converged(:)
        real(c_double), allocatable :: vectors(:, :)
        real(c_float), allocatable :: float_vectors(:, :)
        complex(c_double), allocatable :: complex_vectors(:, :)
        complex(c_float), allocatable :: complex_float_vectors(:, :)
        logical :: complete = .false., inverted = .false.
        real(c_double) :: miss_probability = 0, shift = 0, norm = 0
        integer(c_size_t) :: count = 0, known_rank = 0, products = 0, solves = 0, reductions = 0
        integer(c_size_t) :: factorizations = 0
    end type

    type, bind(c) :: c_result
        integer(c_int) :: status, scalar
        type(c_ptr) :: message
        integer(c_size_t) :: n, count
        type(c_ptr) :: values, vectors, residuals, errors, converged
        logical(c_bool) :: complete, inverted
        integer(c_int) :: method
        real(c_double) :: miss_probability, shift, norm
        integer(c_size_t) :: known_rank, products, solves, reductions
        type(c_ptr) :: kernel
        integer(c_size_t) :: factorizations
    end type

    interface
        ! For options%factorizer. Link houseig_mumps to use it.
        type(c_ptr) function house_mumps() bind(c)
            import
        end function
        integer(c_int) function c_eigs(a, k, which, options, result) bind(c, name="house_eigs")
            import
            type(house_operator), intent(in) :: a
            integer(c_size_t), value :: k
            integer(c_int), value :: which
            type(house_options), intent(in) :: options
            type(c_ptr), intent(out) :: result
        end function
        subroutine house_result_free(result) bind(c)
            import
            type(c_ptr), value :: result
        end subroutine
    end interface

contains

    ! The k most wanted pairs. known and start have n rows, of the operator's type.
    subroutine house_eigs(a, k, which, result, options, known, start, mass, inverse, &
                          preconditioner, diagonal)
        type(house_operator), intent(in) :: a
        integer, intent(in) :: k
        integer(c_int), intent(in) :: which
        type(house_result), intent(out) :: result
        type(house_options), intent(in), optional :: options
        class(*), intent(in), optional :: known(:, :), start(:, :)
        type(house_operator), intent(in), target, optional :: mass, inverse, preconditioner
        real(c_double), intent(in), optional :: diagonal(:)
        real(c_double), allocatable, target :: diagonal_copy(:)
        class(*), allocatable, target :: known_copy(:, :), start_copy(:, :)
        type(house_options) :: o
        type(c_ptr) :: handle
        type(c_result), pointer :: r

        result%message = "an operator's arrays are empty, strided, or of the wrong shape or type"
        if (a%scalar == UNUSABLE) return
        result%message = "known and start need the operator's type and order"
        if (present(options)) o = options
        o%struct_size = c_sizeof(o)
        if (present(mass)) o%mass = c_loc(mass)
        if (present(inverse)) o%inverse = c_loc(inverse)
        if (present(preconditioner)) o%preconditioner = c_loc(preconditioner)
        if (present(known)) then
            if (.not. gathered(a, known, known_copy, o%known, o%known_count)) return
        end if
        if (present(start)) then
            if (.not. gathered(a, start, start_copy, o%start, o%start_count)) return
        end if
        if (present(diagonal)) then
            result%message = "diagonal needs an entry for each of the operator's rows"
            if (size(diagonal, 1, c_size_t) /= a%n) return
            diagonal_copy = diagonal
            if (a%n > 0) o%diagonal = c_loc(diagonal_copy)
        end if

        result%status = c_eigs(a, int(k, c_size_t), which, o, handle)
        result%message = "out of memory"
        if (.not. c_associated(handle)) return
        call c_f_pointer(handle, r)
        call copy_result(r, result)
        call house_result_free(handle)
    end subroutine

    ! Makes a contiguous copy of a block of vectors, if they suit the operator.
    logical function gathered(a, vectors, copy, address, count)
        type(house_operator), intent(in) :: a
        class(*), intent(in) :: vectors(:, :)
        class(*), allocatable, target, intent(out) :: copy(:, :)
        type(c_ptr), intent(out) :: address
        integer(c_size_t), intent(out) :: count
        allocate (copy, source=vectors)
        count = size(copy, 2, c_size_t)
        address = c_null_ptr
        gathered = size(copy, 1, c_size_t) == a%n
        if (size(copy) == 0) return
        address = address_of(copy(1, 1))
        gathered = gathered .and. scalar_of(copy(1, 1)) == a%scalar
    end function

    subroutine copy_result(r, result)
        type(c_result), intent(in) :: r
        type(house_result), intent(out) :: result
        real(c_double), pointer :: numbers(:), d(:, :)
        real(c_float), pointer :: s(:, :)
        complex(c_double), pointer :: z(:, :)
        complex(c_float), pointer :: c(:, :)
        logical(c_bool), pointer :: converged(:)

        result = house_result(status=r%status, method=r%method, count=r%count, norm=r%norm, &
                              complete=r%complete, inverted=r%inverted, shift=r%shift, &
                              miss_probability=r%miss_probability, known_rank=r%known_rank, &
                              products=r%products, solves=r%solves, reductions=r%reductions, &
                              factorizations=r%factorizations)
        call copy_string(r%message, result%message)
        call copy_string(r%kernel, result%kernel)
        call c_f_pointer(r%values, numbers, [r%count]); result%values = numbers
        call c_f_pointer(r%residuals, numbers, [r%count]); result%residuals = numbers
        call c_f_pointer(r%errors, numbers, [r%count]); result%errors = numbers
        call c_f_pointer(r%converged, converged, [r%count]); result%converged = converged
        select case (r%scalar)
        case (HOUSE_DOUBLE)
            call c_f_pointer(r%vectors, d, [r%n, r%count]); result%vectors = d
        case (HOUSE_FLOAT)
            call c_f_pointer(r%vectors, s, [r%n, r%count]); result%float_vectors = s
        case (HOUSE_COMPLEX_DOUBLE)
            call c_f_pointer(r%vectors, z, [r%n, r%count]); result%complex_vectors = z
        case (HOUSE_COMPLEX_FLOAT)
            call c_f_pointer(r%vectors, c, [r%n, r%count]); result%complex_float_vectors = c
        end select
    end subroutine

    subroutine copy_string(address, string)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: string
        character(kind=c_char), pointer :: letters(:)
        string = ""
        if (.not. c_associated(address)) return
        call c_f_pointer(address, letters, [huge(0)])
        do while (letters(len(string) + 1) /= c_null_char)
            string = string//letters(len(string) + 1)
        end do
    end subroutine
end module
