! houseig for Fortran 2018. Compile this one file, and `use houseig`.
!
!     call house_eigs(house_csr(offsets, columns, values), 5, HOUSE_SMALLEST, result)

include "houseig_operator.f90"
include "houseig_eigen.f90"
include "houseig_svd.f90"
include "houseig_3d.f90"

module houseig
    use houseig_operator
    use houseig_eigen
    use houseig_svd
    use houseig_3d
    implicit none
    private :: UNUSABLE, address_of, scalar_of
end module
