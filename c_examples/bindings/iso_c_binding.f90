! Calls ilsq from Fortran, whose arrays are column-major already.
program closest_integers
    use, intrinsic :: iso_c_binding
    implicit none

    interface
        function ilsq_solve_quadratic(ctx, n, w, ldw, x_hat, count, x, sq_norms) bind(c) result(status)
            import :: c_double, c_int32_t, c_ptr, c_size_t
            type(c_ptr), value :: ctx
            integer(c_size_t), value :: n, ldw, count
            real(c_double), intent(in) :: w(ldw, *), x_hat(*)
            real(c_double), intent(inout) :: x(n, *), sq_norms(*)
            integer(c_int32_t) :: status
        end function
    end interface

    integer(c_size_t), parameter :: n = 3, count = 2
    real(c_double), parameter :: x_hat(n) = [5.45d0, 3.10d0, 2.97d0]
    real(c_double), parameter :: w(n, n) = reshape([6.290d0, 5.978d0, 0.544d0, &
                                                    5.978d0, 6.292d0, 2.340d0, &
                                                    0.544d0, 2.340d0, 6.288d0], [n, n])
    real(c_double) :: x(n, count), sq_norms(count)

    if (ilsq_solve_quadratic(c_null_ptr, n, w, n, x_hat, count, x, sq_norms) /= 0) error stop "ilsq failed"
    print '(a, 3(1x, i0))', "best:", nint(x(:, 1))
    print '(a, f0.2)', "ratio: ", sq_norms(2) / sq_norms(1)
end program
