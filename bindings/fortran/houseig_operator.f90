! Operators, as in <houseig/operator.h>. Arrays are column-major and sparse indices start at 1.
! An operator points at its arrays, which need the TARGET attribute and must outlive it.
module houseig_operator
    use, intrinsic :: iso_c_binding
    implicit none
    private

    public :: house_operator, house_dense, house_csr, house_callback, address_of, scalar_of

    integer(c_int), parameter, public :: &
        HOUSE_DOUBLE = 0, HOUSE_FLOAT = 1, HOUSE_COMPLEX_DOUBLE = 2, HOUSE_COMPLEX_FLOAT = 3
    integer(c_int), parameter, public :: UNUSABLE = -1 ! the scalar type of arrays that do not suit
    integer, parameter, public :: HOUSE_LOWER = 1, HOUSE_UPPER = 2, HOUSE_COSTLY = 16, &
        HOUSE_BLOCKED = 32

    integer, parameter :: HOUSE_COLUMN_MAJOR = 4, HOUSE_ONE_BASED = 8
    integer(c_int), parameter :: HOUSE_STORAGE_DENSE = 0, HOUSE_STORAGE_CSR32 = 1, &
        HOUSE_STORAGE_CSR64 = 2, HOUSE_STORAGE_CALLBACK = 3

    type, bind(c) :: house_operator
        integer(c_size_t) :: struct_size = 0
        integer(c_int) :: storage = 0, scalar = UNUSABLE
        integer(c_int64_t) :: flags = 0
        integer(c_size_t) :: n = 0
        type(c_ptr) :: values = c_null_ptr
        integer(c_size_t) :: leading = 0
        type(c_ptr) :: offsets = c_null_ptr, columns = c_null_ptr
        type(c_funptr) :: apply = c_null_funptr
        type(c_ptr) :: context = c_null_ptr
    end type

    ! house_csr(offsets, columns, values [, flags]), with 32-bit or 64-bit indices
    interface house_csr
        module procedure csr32, csr64
    end interface

contains

    ! A square array, real or complex, or a section of one such as work(1:n, 1:n).
    type(house_operator) function house_dense(values, flags) result(a)
        class(*), intent(in), target :: values(:, :)
        integer, intent(in), optional :: flags
        a = new_operator(HOUSE_STORAGE_DENSE, size(values, 1), HOUSE_COLUMN_MAJOR, flags)
        if (a%n == 0 .or. size(values, 2) /= a%n) return
        if (a%n > 1) then
            if (distance(values(1, 1), values(2, 1)) /= 1) return
            a%leading = distance(values(1, 1), values(1, 2))
        end if
        a%values = address_of(values(1, 1))
        a%scalar = scalar_of(values(1, 1))
    end function

    type(house_operator) function csr32(offsets, columns, values, flags) result(a)
        integer(c_int32_t), intent(in), target :: offsets(:), columns(:)
        class(*), intent(in), target :: values(:)
        integer, intent(in), optional :: flags
        a = new_operator(HOUSE_STORAGE_CSR32, size(offsets) - 1, HOUSE_ONE_BASED, flags)
        if (a%n > 0) call set_csr(offsets, columns, values, offsets(a%n + 1) - 1_c_int64_t, a)
    end function

    type(house_operator) function csr64(offsets, columns, values, flags) result(a)
        integer(c_int64_t), intent(in), target :: offsets(:), columns(:)
        class(*), intent(in), target :: values(:)
        integer, intent(in), optional :: flags
        a = new_operator(HOUSE_STORAGE_CSR64, size(offsets) - 1, HOUSE_ONE_BASED, flags)
        if (a%n > 0) call set_csr(offsets, columns, values, offsets(a%n + 1) - 1, a)
    end function

    ! apply is c_funloc of a function that sets y = A x, and returns 0 unless it fails:
    !     integer(c_int) function apply(context, n, count, x, y) bind(c)
    !         type(c_ptr), value :: context
    !         integer(c_size_t), value :: n, count
    !         real(c_double) :: x(n, count), y(n, count)
    type(house_operator) function house_callback(scalar, n, apply, context, flags) result(a)
        integer(c_int), intent(in) :: scalar
        integer, intent(in) :: n
        type(c_funptr), value :: apply
        type(c_ptr), intent(in), optional :: context
        integer, intent(in), optional :: flags
        a = new_operator(HOUSE_STORAGE_CALLBACK, n, 0, flags)
        a%scalar = scalar
        a%apply = apply
        if (present(context)) a%context = context
    end function

    type(house_operator) function new_operator(storage, n, own_flags, flags) result(a)
        integer(c_int), intent(in) :: storage
        integer, intent(in) :: n, own_flags
        integer, intent(in), optional :: flags
        a = house_operator(struct_size=c_sizeof(a), storage=storage, flags=own_flags, n=n)
        if (present(flags)) a%flags = ior(own_flags, flags)
    end function

    subroutine set_csr(offsets, columns, values, entries, a)
        class(*), intent(in), target :: offsets(:), columns(:), values(:)
        integer(c_int64_t), intent(in) :: entries
        type(house_operator), intent(inout) :: a
        if (min(size(columns, 1, c_int64_t), size(values, 1, c_int64_t)) < entries) return
        if (.not. (is_packed(offsets) .and. is_packed(columns) .and. is_packed(values))) return
        a%offsets = address_of(offsets(1))
        a%columns = address_of(columns(1))
        a%values = address_of(values(1))
        a%scalar = scalar_of(values(1))
    end subroutine

    type(c_ptr) function address_of(number)
        type(*), intent(in), target :: number
        address_of = c_loc(number)
    end function

    pure integer(c_int) function scalar_of(number)
        class(*), intent(in) :: number
        select type (number)
        type is (real(c_double)); scalar_of = HOUSE_DOUBLE
        type is (real(c_float)); scalar_of = HOUSE_FLOAT
        type is (complex(c_double)); scalar_of = HOUSE_COMPLEX_DOUBLE
        type is (complex(c_float)); scalar_of = HOUSE_COMPLEX_FLOAT
        class default; scalar_of = UNUSABLE
        end select
    end function

    ! In elements.
    integer(c_size_t) function distance(from, to)
        class(*), intent(in), target :: from, to
        distance = transfer(address_of(to), distance) - transfer(address_of(from), distance)
        distance = distance / (storage_size(from) / 8)
    end function

    logical function is_packed(array)
        class(*), intent(in), target :: array(:)
        is_packed = size(array) == 1
        if (size(array) > 1) is_packed = distance(array(1), array(2)) == 1
    end function
end module
