! The 3x3 routines, as in <houseig/eig3.h> and <houseig/pca.h>, in either precision. Each returns a
! status. A tensor is xx xy xz yy yz zz. COLUMN i of a frame, or of the axes, belongs to value i.
module houseig_3d
    use, intrinsic :: iso_c_binding
    implicit none
    private

    public :: house_eig3, house_eig3_batch, house_pca

    interface house_eig3
        integer(c_int) function house_eig3(tensor, values, frame) bind(c)
            import
            real(c_double), intent(in) :: tensor(6)
            real(c_double), intent(out) :: values(3)
            real(c_double), intent(out), optional :: frame(3, 3)
        end function
        integer(c_int) function house_eig3f(tensor, values, frame) bind(c)
            import
            real(c_float), intent(in) :: tensor(6)
            real(c_float), intent(out) :: values(3)
            real(c_float), intent(out), optional :: frame(3, 3)
        end function
    end interface

    interface house_eig3_batch
        integer(c_int) function house_eig3_batch(count, tensors, values, frames) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: tensors(6, count)
            real(c_double), intent(out) :: values(3, count)
            real(c_double), intent(out), optional :: frames(3, 3, count)
        end function
        integer(c_int) function house_eig3_batchf(count, tensors, values, frames) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: tensors(6, count)
            real(c_float), intent(out) :: values(3, count)
            real(c_float), intent(out), optional :: frames(3, 3, count)
        end function
    end interface

    ! stride is the first dimension of points, at least 3.
    interface house_pca
        integer(c_int) function house_pca(count, points, stride, weights, mean, variances, axes) &
            bind(c)
            import
            integer(c_size_t), value :: count, stride
            real(c_double), intent(in) :: points(stride, count)
            real(c_double), intent(in), optional :: weights(count)
            real(c_double), intent(out), optional :: mean(3), variances(3), axes(3, 3)
        end function
        integer(c_int) function house_pcaf(count, points, stride, weights, mean, variances, axes) &
            bind(c)
            import
            integer(c_size_t), value :: count, stride
            real(c_float), intent(in) :: points(stride, count)
            real(c_float), intent(in), optional :: weights(count)
            real(c_float), intent(out), optional :: mean(3), variances(3), axes(3, 3)
        end function
    end interface
end module
