! Truncated SVD and PCA, as in <houseig/svd.h>. A house_rectangle points at its arrays, as an
! operator does: they need the TARGET attribute and must outlive it.
module houseig_svd
    use, intrinsic :: iso_c_binding
    use houseig_operator
    use houseig_eigen
    implicit none
    private

    public :: house_rectangle, house_rectangle_dense, house_rectangle_csr, house_rectangle_csc
    public :: house_rectangle_callback, house_svd_options, house_svd_result, house_svds

    integer, parameter, public :: HOUSE_CENTER = 2**24, HOUSE_SCALE = 2**25, HOUSE_SHARES = 2**26
    integer, parameter :: BY_COLUMNS = 4 ! HOUSE_COLUMN_MAJOR

    type, bind(c) :: house_rectangle
        integer(c_size_t) :: struct_size = 0
        integer(c_int) :: storage = 0, scalar = UNUSABLE
        integer(c_int64_t) :: flags = 0
        integer(c_size_t) :: rows = 0, columns = 0
        type(c_ptr) :: values = c_null_ptr
        integer(c_size_t) :: leading = 0
        type(c_ptr) :: offsets = c_null_ptr, indices = c_null_ptr
        type(c_funptr) :: product = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    ! house_svds fills in known and start from its own arguments of those names.
    type, bind(c) :: house_svd_options
        integer(c_size_t) :: struct_size = 0
        integer(c_int64_t) :: flags = 0
        integer(c_int) :: threads = 0
        real(c_double) :: tolerance = 0
        type(c_ptr) :: known = c_null_ptr
        integer(c_size_t) :: known_count = 0
        type(c_ptr) :: start = c_null_ptr
        integer(c_size_t) :: start_count = 0
        real(c_double) :: miss_probability = 0
        integer(c_int64_t) :: seed = 0
        integer(c_size_t) :: max_products = 0, basis_size = 0
        type(c_funptr) :: progress = c_null_funptr
        type(c_ptr) :: progress_context = c_null_ptr
    end type

    ! There is nothing to free. Of each four arrays, that of the matrix's type is set.
    type :: house_svd_result
        integer(c_int) :: status = HOUSE_BAD_ARGUMENT
        character(:), allocatable :: message, kernel
        real(c_double), allocatable :: values(:), left_residuals(:), right_residuals(:)
        real(c_double), allocatable :: shares(:), scales(:)
        logical, allocatable :: converged(:)
        real(c_double), allocatable :: left(:, :), right(:, :), means(:)
        real(c_float), allocatable :: float_left(:, :), float_right(:, :), float_means(:)
        complex(c_double), allocatable :: complex_left(:, :), complex_right(:, :), complex_means(:)
        complex(c_float), allocatable :: complex_float_left(:, :), complex_float_right(:, :), &
                                         complex_float_means(:)
        logical :: complete = .false.
        real(c_double) :: miss_probability = 0, norm = 0
        integer(c_size_t) :: count = 0, known_rank = 0, products = 0
    end type

    type, bind(c) :: c_triplets
        integer(c_int) :: status, scalar
        type(c_ptr) :: message
        integer(c_size_t) :: rows, columns, count
        type(c_ptr) :: values, left, right, left_residuals, right_residuals, converged
        type(c_ptr) :: shares, means, scales
        logical(c_bool) :: complete
        real(c_double) :: miss_probability, norm
        integer(c_size_t) :: known_rank, products
        type(c_ptr) :: kernel
    end type

    interface
        integer(c_int) function c_svds(a, k, which, options, result) bind(c, name="house_svds")
            import
            type(house_rectangle), intent(in) :: a
            integer(c_size_t), value :: k
            integer(c_int), value :: which
            type(house_svd_options), intent(in) :: options
            type(c_ptr), intent(out) :: result
        end function
        subroutine house_svd_result_free(result) bind(c)
            import
            type(c_ptr), value :: result
        end subroutine
        integer(c_size_t) function strlen(text) bind(c)
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! An array, real or complex, or a section of one such as work(1:m, 1:n).
    type(house_rectangle) function house_rectangle_dense(values) result(a)
        class(*), intent(in), target :: values(:, :)
        type(house_operator) :: corner
        if (size(values) == 0) return
        if (size(values, 1) > 1) then
            if (step_to(values(2, 1)) /= 1) return
        end if
        corner = house_dense(values(1:1, 1:1))
        if (size(values, 2) > 1) corner%leading = step_to(values(1, 2))
        if (corner%leading >= 0) a = reshaped(corner, size(values, 1), size(values, 2))
    contains
        integer(c_size_t) function step_to(element) result(step)
            class(*), intent(in), target :: element
            step = transfer(address_of(element), step) - transfer(address_of(values(1, 1)), step)
            step = 8*step/storage_size(element)
        end function
    end function

    ! Compressed rows, with indices from 1 that are both 32-bit or both 64-bit integers.
    type(house_rectangle) function house_rectangle_csr(columns, offsets, indices, values) result(a)
        integer, intent(in) :: columns
        class(*), intent(in), target :: offsets(:), indices(:), values(:)
        a = reshaped(compressed(offsets, indices, values, 0), size(offsets) - 1, columns)
    end function

    ! Compressed columns.
    type(house_rectangle) function house_rectangle_csc(rows, offsets, indices, values) result(a)
        integer, intent(in) :: rows
        class(*), intent(in), target :: offsets(:), indices(:), values(:)
        a = reshaped(compressed(offsets, indices, values, BY_COLUMNS), rows, size(offsets) - 1)
    end function

    ! product is c_funloc of a function that sets y = A x or y = A^H x, and returns 0 on success:
    !     integer(c_int) function product(context, adjoint, count, x, y) bind(c)
    !         type(c_ptr), value :: context
    !         logical(c_bool), value :: adjoint
    !         integer(c_size_t), value :: count
    !         real(c_double) :: x(*), y(*)
    type(house_rectangle) function house_rectangle_callback(scalar, rows, columns, product, &
                                                            context, flags) result(a)
        integer(c_int), intent(in) :: scalar
        integer, intent(in) :: rows, columns
        type(c_funptr), value :: product
        type(c_ptr), intent(in), optional :: context
        integer, intent(in), optional :: flags
        a = reshaped(house_callback(scalar, rows, product, context, flags), rows, columns)
    end function

    type(house_operator) function compressed(offsets, indices, values, flags) result(a)
        class(*), intent(in), target :: offsets(:), indices(:), values(:)
        integer, intent(in) :: flags
        select type (offsets)
        type is (integer(c_int32_t))
            select type (indices)
            type is (integer(c_int32_t)); a = house_csr(offsets, indices, values, flags)
            end select
        type is (integer(c_int64_t))
            select type (indices)
            type is (integer(c_int64_t)); a = house_csr(offsets, indices, values, flags)
            end select
        end select
    end function

    type(house_rectangle) function reshaped(square, rows, columns) result(a)
        type(house_operator), intent(in) :: square
        integer, intent(in) :: rows, columns
        a = house_rectangle(c_sizeof(a), square%storage, square%scalar, square%flags, rows, &
                            columns, square%values, square%leading, square%offsets, &
                            square%columns, square%apply, square%context)
    end function

    ! The k most wanted triplets. known and start hold right vectors, of the matrix's type.
    subroutine house_svds(a, k, which, result, options, known, start)
        type(house_rectangle), intent(in) :: a
        integer, intent(in) :: k
        integer(c_int), intent(in) :: which
        type(house_svd_result), intent(out) :: result
        type(house_svd_options), intent(in), optional :: options
        class(*), intent(in), optional :: known(:, :), start(:, :)
        class(*), allocatable, target :: known_copy(:, :), start_copy(:, :)
        type(house_svd_options) :: o
        type(c_ptr) :: handle
        type(c_triplets), pointer :: r

        result%message = "the matrix's arrays are empty, strided, or of the wrong shape or type"
        if (a%scalar == UNUSABLE) return
        result%message = "known and start need the matrix's type, and a row for each of its columns"
        if (present(options)) o = options
        o%struct_size = c_sizeof(o)
        if (present(known)) then
            if (.not. copied(known, known_copy, o%known, o%known_count)) return
        end if
        if (present(start)) then
            if (.not. copied(start, start_copy, o%start, o%start_count)) return
        end if

        result%status = c_svds(a, int(k, c_size_t), which, o, handle)
        result%message = "out of memory"
        if (.not. c_associated(handle)) return
        call c_f_pointer(handle, r)
        call copy_triplets(r, result)
        call house_svd_result_free(handle)
    contains
        logical function copied(vectors, copy, address, count)
            class(*), intent(in) :: vectors(:, :)
            class(*), allocatable, target, intent(out) :: copy(:, :)
            type(c_ptr), intent(out) :: address
            integer(c_size_t), intent(out) :: count
            type(house_rectangle) :: block
            allocate (copy, source=vectors)
            block = house_rectangle_dense(copy)
            address = block%values
            count = block%columns
            copied = block%rows == a%columns .and. block%scalar == a%scalar
            copied = copied .or. size(copy, 2) == 0
        end function
    end subroutine

    subroutine copy_text(address, text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(address, letters, [strlen(address)])
        allocate (character(size(letters)) :: text)
        text = transfer(letters, text)
    end subroutine

    subroutine copy_triplets(r, result)
        type(c_triplets), intent(in) :: r
        type(house_svd_result), intent(out) :: result
        real(c_double), pointer :: d(:)
        real(c_float), pointer :: s(:)
        complex(c_double), pointer :: z(:)
        complex(c_float), pointer :: c(:)
        logical(c_bool), pointer :: converged(:)
        integer(c_size_t) :: left(2), right(2), means

        result = house_svd_result(status=r%status, count=r%count, norm=r%norm, &
                                  complete=r%complete, miss_probability=r%miss_probability, &
                                  known_rank=r%known_rank, products=r%products)
        call copy_text(r%message, result%message)
        call copy_text(r%kernel, result%kernel)
        call c_f_pointer(r%values, d, [r%count]); result%values = d
        call c_f_pointer(r%left_residuals, d, [r%count]); result%left_residuals = d
        call c_f_pointer(r%right_residuals, d, [r%count]); result%right_residuals = d
        call c_f_pointer(r%shares, d, [r%count]); result%shares = d
        call c_f_pointer(r%converged, converged, [r%count]); result%converged = converged
        call c_f_pointer(r%scales, d, [merge(r%columns, 0_c_size_t, c_associated(r%scales))])
        result%scales = d
        left = [r%rows, r%count]
        right = [r%columns, r%count]
        means = merge(r%columns, 0_c_size_t, c_associated(r%means))
        select case (r%scalar)
        case (HOUSE_DOUBLE)
            call c_f_pointer(r%left, d, [product(left)]); result%left = reshape(d, left)
            call c_f_pointer(r%right, d, [product(right)]); result%right = reshape(d, right)
            call c_f_pointer(r%means, d, [means]); result%means = d
        case (HOUSE_FLOAT)
            call c_f_pointer(r%left, s, [product(left)]); result%float_left = reshape(s, left)
            call c_f_pointer(r%right, s, [product(right)]); result%float_right = reshape(s, right)
            call c_f_pointer(r%means, s, [means]); result%float_means = s
        case (HOUSE_COMPLEX_DOUBLE)
            call c_f_pointer(r%left, z, [product(left)]); result%complex_left = reshape(z, left)
            call c_f_pointer(r%right, z, [product(right)]); result%complex_right = reshape(z, right)
            call c_f_pointer(r%means, z, [means]); result%complex_means = z
        case (HOUSE_COMPLEX_FLOAT)
            call c_f_pointer(r%left, c, [product(left)])
            result%complex_float_left = reshape(c, left)
            call c_f_pointer(r%right, c, [product(right)])
            result%complex_float_right = reshape(c, right)
            call c_f_pointer(r%means, c, [means]); result%complex_float_means = c
        end select
    end subroutine
end module
