! Hastings and Powell's food chain, with its exact derivatives, for AUTO-07p. With NDIM = 2 it lacks
! the top predator, and is Rosenzweig and MacArthur's model.
!
!   PAR(1:7)   b1, k, a1, a2, b2, d1, d2. Only the first two may vary.

SUBROUTINE FUNC(NDIM, U, ICP, PAR, IJAC, F, DFDU, DFDP)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM, ICP(*), IJAC
  DOUBLE PRECISION, INTENT(IN) :: U(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(OUT) :: F(NDIM)
  DOUBLE PRECISION, INTENT(INOUT) :: DFDU(NDIM, NDIM), DFDP(NDIM, *)
  DOUBLE PRECISION :: free1, free2, eaten1, eaten2

  ASSOCIATE (x => U(1), y => U(2), b1 => PAR(1), k => PAR(2), a1 => PAR(3), a2 => PAR(4), &
       b2 => PAR(5), d1 => PAR(6), d2 => PAR(7))
    free1 = 1/(1 + b1*x)
    eaten1 = a1*x*free1
    F(1) = x*(1 - x/k) - eaten1*y
    F(2) = (eaten1 - d1)*y
    IF (IJAC > 0) THEN
       DFDU(1, 1:2) = [1 - 2*x/k - a1*y*free1**2, -eaten1]
       DFDU(2, 1:2) = [a1*y*free1**2, eaten1 - d1]
    END IF
    IF (IJAC > 1) THEN
       DFDP(:, 1:2) = 0
       DFDP(1:2, 1) = [1, -1]*eaten1*y*x*free1
       DFDP(1, 2) = (x/k)**2
    END IF
    IF (NDIM == 2) RETURN

    free2 = 1/(1 + b2*y)
    eaten2 = a2*y*free2
    F(2) = F(2) - eaten2*U(3)
    F(3) = (eaten2 - d2)*U(3)
    IF (IJAC > 0) THEN
       DFDU(2, 2) = DFDU(2, 2) - a2*U(3)*free2**2
       DFDU(1:2, 3) = [0d0, -eaten2]
       DFDU(3, 1:3) = [0d0, a2*U(3)*free2**2, eaten2 - d2]
    END IF
  END ASSOCIATE
END SUBROUTINE FUNC

! The equilibrium with all species, at b1 = 2 or at k = 0.4.
SUBROUTINE STPNT(NDIM, U, PAR, T)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM
  DOUBLE PRECISION, INTENT(INOUT) :: U(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(IN) :: T

  PAR(1:7) = [2d0, 1d0, 5d0, 0.1d0, 2d0, 0.4d0, 0.01d0]
  IF (NDIM == 3) THEN
     U = [0.75d0, 0.125d0, 13.75d0]
  ELSE
     PAR(1:2) = [3d0, 0.4d0]
     U(1) = 2d0/19
     U(2) = (1 - U(1)/PAR(2))*(1 + PAR(1)*U(1))/PAR(3)
  END IF
END SUBROUTINE STPNT

SUBROUTINE PVLS
END SUBROUTINE PVLS

SUBROUTINE BCND
END SUBROUTINE BCND

SUBROUTINE ICND
END SUBROUTINE ICND

SUBROUTINE FOPT
END SUBROUTINE FOPT
