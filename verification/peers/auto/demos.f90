! The equations of five demos in AUTO's manual. PAR(1) is free, and PAR(2) picks the demo.

SUBROUTINE FUNC(NDIM, Y, ICP, PAR, IJAC, F, DFDU, DFDP)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM, ICP(*), IJAC
  DOUBLE PRECISION, INTENT(IN) :: Y(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(OUT) :: F(NDIM)
  DOUBLE PRECISION, INTENT(INOUT) :: DFDU(NDIM, NDIM), DFDP(NDIM, *)

  ASSOCIATE (p => PAR(1), u => Y(1), v => Y(2), w => Y(NDIM))
    SELECT CASE (NINT(PAR(2)))
    CASE (1) ! enz
       F = p - 2*Y + [v, u] - 100*Y/(1 + Y + Y**2)
    CASE (2) ! abc
       F = p*EXP(w)*[1 - u, 1 - u - 0.04d0*v, 8*(1 - u + 0.04d0*v)] - [u, v, 2.55d0*w]
    CASE (3) ! pp2
       F = [3*u*(1 - u) - u*v - p*(1 - EXP(-5*u)), v*(3*u - 1)]
    CASE (4) ! pp3
       F = [u*(1 - u - 4*v), v*(4*u - 3*w - 0.25d0) - p*(1 - EXP(-5*v)), w*(3*v - 0.5d0)]
    CASE DEFAULT ! lrz
       F = [10*(v - u), u*(p - w) - v, u*v - 8*w/3]
    END SELECT
  END ASSOCIATE
END SUBROUTINE FUNC

! The origin, unless the constants give another start.
SUBROUTINE STPNT(NDIM, Y, PAR, T)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM
  DOUBLE PRECISION, INTENT(INOUT) :: Y(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(IN) :: T

  Y = 0
  PAR(1) = 0
END SUBROUTINE STPNT

SUBROUTINE PVLS
END SUBROUTINE PVLS

SUBROUTINE BCND
END SUBROUTINE BCND

SUBROUTINE ICND
END SUBROUTINE ICND

SUBROUTINE FOPT
END SUBROUTINE FOPT
