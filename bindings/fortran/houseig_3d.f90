! The 3D routines of <houseig/eig3.h>, pca.h and rot3.h, in either precision. Each returns a
! status. A tensor is xx xy xz yy yz zz. COLUMN i of a frame, or of the axes, belongs to value i.
module houseig_3d
    use, intrinsic :: iso_c_binding
    implicit none
    private

    public :: house_eig3, house_eig3_batch, house_pca
    public :: house_cloud_neighbors, house_cloud_normals, house_rot3_align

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

    ! A radius of 0 is no limit. Indices count from 0, and -1 is padding.
    interface house_cloud_neighbors
        integer(c_int) function house_cloud_neighbors( &
            count, points, stride, k, radius, indices, distances) bind(c)
            import
            integer(c_size_t), value :: count, stride, k
            real(c_double), intent(in) :: points(stride, count)
            real(c_double), value :: radius
            integer(c_int64_t), intent(out), optional :: indices(k, count)
            real(c_double), intent(out), optional :: distances(k, count)
        end function
        integer(c_int) function house_cloud_neighborsf( &
            count, points, stride, k, radius, indices, distances) bind(c)
            import
            integer(c_size_t), value :: count, stride, k
            real(c_float), intent(in) :: points(stride, count)
            real(c_float), value :: radius
            integer(c_int64_t), intent(out), optional :: indices(k, count)
            real(c_float), intent(out), optional :: distances(k, count)
        end function
    end interface

    interface house_cloud_normals
        integer(c_int) function house_cloud_normals( &
            count, points, stride, k, radius, viewpoint, normals, variances, variations) bind(c)
            import
            integer(c_size_t), value :: count, stride, k
            real(c_double), intent(in) :: points(stride, count)
            real(c_double), value :: radius
            real(c_double), intent(in), optional :: viewpoint(3)
            real(c_double), intent(out), optional :: normals(3, count), variances(3, count)
            real(c_double), intent(out), optional :: variations(count)
        end function
        integer(c_int) function house_cloud_normalsf( &
            count, points, stride, k, radius, viewpoint, normals, variances, variations) bind(c)
            import
            integer(c_size_t), value :: count, stride, k
            real(c_float), intent(in) :: points(stride, count)
            real(c_float), value :: radius
            real(c_float), intent(in), optional :: viewpoint(3)
            real(c_float), intent(out), optional :: normals(3, count), variances(3, count)
            real(c_float), intent(out), optional :: variations(count)
        end function
    end interface

    ! r is stored by rows, so b(:, i) is near matmul(a(:, i), r) + translation.
    interface house_rot3_align
        integer(c_int) function house_rot3_align( &
            count, a, b, weights, center, r, translation, rmsd) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: a(3, count), b(3, count)
            real(c_double), intent(in), optional :: weights(count)
            logical(c_bool), value :: center
            real(c_double), intent(out), optional :: r(3, 3), translation(3), rmsd
        end function
        integer(c_int) function house_rot3_alignf( &
            count, a, b, weights, center, r, translation, rmsd) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: a(3, count), b(3, count)
            real(c_float), intent(in), optional :: weights(count)
            logical(c_bool), value :: center
            real(c_float), intent(out), optional :: r(3, 3), translation(3), rmsd
        end function
    end interface
end module
