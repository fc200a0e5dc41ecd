program consumer
    use houseig
    implicit none
    double precision, target :: a(2, 2) = reshape([2, 1, 1, 2], [2, 2])
    type(house_result) :: result
    call house_eigs(house_dense(a), 1, HOUSE_LARGEST, result)
    if (result%status /= HOUSE_OK) error stop result%message
    if (abs(result%values(1) - 3) > 1d-12) error stop "wrong value"
end program
