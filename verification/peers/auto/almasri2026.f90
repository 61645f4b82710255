! Almasri (2026), system (4): prey x, predator y and superpredator z, for AUTO-07p.
!
! With NDIM = 3 the state is (x, y, z), and all the rates are free.
!
! Under conditions (6) that system has a curve (8) of equilibria Q(s), on which AUTO's equations are
! singular. It then keeps ln x - (ln y)/d1 + (ln z)/d2 constant. With NDIM = 2 the state is (x, y),
! and z follows from the value that this integral has at Q(s). The equilibria and cycles of that
! plane system are isolated, s is an ordinary parameter, and mu2, eta2 and beta2 are not used.
!
!   PAR(1:10)   mu1, eta1, d1, d2, mu0, mu00, beta1, mu2, eta2, beta2
!   PAR(13)     s
!   PAR(21)     the largest Floquet multiplier but the trivial one, in modulus, for output

SUBROUTINE FUNC(NDIM, U, ICP, PAR, IJAC, F, DFDU, DFDP)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM, ICP(*), IJAC
  DOUBLE PRECISION, INTENT(IN) :: U(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(OUT) :: F(NDIM)
  DOUBLE PRECISION, INTENT(INOUT) :: DFDU(NDIM, NDIM), DFDP(NDIM, *)
  DOUBLE PRECISION :: z, q(3)

  ASSOCIATE (x => U(1), y => U(2), mu1 => PAR(1), eta1 => PAR(2), d1 => PAR(3), d2 => PAR(4), &
       mu0 => PAR(5), mu00 => PAR(6), beta1 => PAR(7), mu2 => PAR(8), eta2 => PAR(9), &
       beta2 => PAR(10), s => PAR(13))
    IF (NDIM == 3) THEN
       z = U(3)
       F(3) = z*(-mu2 + eta2*x + beta2*x**2 + d2*y)
    ELSE
       CALL family_member(s, PAR, q)
       z = q(3)*(q(1)/x)**d2*(y/q(2))**(d2/d1)
    END IF
    F(1) = x*((mu0 + mu00*x)*(1 - x) - y - z)
    F(2) = y*(-mu1 + eta1*x + beta1*x**2 - d1*z)
  END ASSOCIATE
END SUBROUTINE FUNC

! Equation (8): the point with prey x at which neither the prey nor the predator changes.
SUBROUTINE family_member(x, PAR, q)
  IMPLICIT NONE
  DOUBLE PRECISION, INTENT(IN) :: x, PAR(*)
  DOUBLE PRECISION, INTENT(OUT) :: q(3)

  ASSOCIATE (mu1 => PAR(1), eta1 => PAR(2), d1 => PAR(3), mu0 => PAR(5), mu00 => PAR(6), &
       beta1 => PAR(7))
    q(1) = x
    q(3) = (beta1*x**2 + eta1*x - mu1)/d1
    q(2) = (mu0 + mu00*x)*(1 - x) - q(3)
  END ASSOCIATE
END SUBROUTINE family_member

! A stable equilibrium with all three species.
SUBROUTINE STPNT(NDIM, U, PAR, T)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM
  DOUBLE PRECISION, INTENT(INOUT) :: U(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(IN) :: T
  DOUBLE PRECISION :: q(3)

  IF (NDIM == 3) THEN
     ! The rates of figure 1 on the line eta2 = 2, with the mu2 that holds z at rest.
     PAR(1:10) = [1d0, 10d0, 1d0, 1d0, 1d0, 0d0, 0d0, 0d0, 2d0, 0d0]
     CALL family_member(0.105d0, PAR, q)
     PAR(8) = PAR(9)*q(1) + PAR(4)*q(2)
  ELSE
     ! The abstract gives no rates for figures 3 and 4. These are chosen.
     PAR(1:7) = [1d0, 4d0, 1.2d0, 0.9d0, 1d0, 4d0, 0.5d0]
     PAR(13) = 0.5d0
     CALL family_member(PAR(13), PAR, q)
  END IF
  U = q(1:NDIM)
END SUBROUTINE STPNT

! AUTO puts the trivial multiplier first.
SUBROUTINE PVLS(NDIM, U, PAR)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM
  DOUBLE PRECISION, INTENT(IN) :: U(NDIM)
  DOUBLE PRECISION, INTENT(INOUT) :: PAR(*)
  DOUBLE PRECISION, EXTERNAL :: GETP
  INTEGER :: i

  PAR(21) = MAXVAL([(HYPOT(GETP('EIG', 2*i - 1, U), GETP('EIG', 2*i, U)), i = 2, NDIM)])
END SUBROUTINE PVLS

SUBROUTINE BCND
END SUBROUTINE BCND

SUBROUTINE ICND
END SUBROUTINE ICND

SUBROUTINE FOPT
END SUBROUTINE FOPT
