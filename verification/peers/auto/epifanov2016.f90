! Epifanov and Tsybulin (2016): prey u and predators v, w on a ring, for AUTO-07p.
!
! These are equations (12)-(15), discretised by the balance scheme (16)-(21) on the nodes x = r/N,
! r = 1..N. Any N will do: set NDIM = 3N. The state is (u(1:N), v(1:N), w(1:N)).
!
! Two formulas are read differently from our copy of the paper. In (18) the integrand is 1/p, so
! that P is the harmonic mean of the resource over a cell. In (20) the resource enters by its
! difference across the face, as the other terms do.
!
!   PAR(1) l2      mortality of the predators
!   PAR(2) k3      diffusion of w; the system is cosymmetric at k3 = gamma k2
!   PAR(3) kappa   unevenness of the resource p = 1 + kappa sin(2 pi x)
!   PAR(4) theta   share of v among the predators, in the start and in BCND
!
! The rest are not in the paper:
!
!   PAR(5) sigma_v, PAR(6) sigma_w   extra growth rates, zero in the model. A cosymmetric family
!                  makes the Jacobian singular. A negative rate for an absent predator cures that
!                  and changes nothing for the other species. With both predators present, sigma_w
!                  is the unknown that closes the orbit.
!   PAR(7) clock   multiplies the right-hand side. It is 1, except in the boundary value problem,
!                  where time runs over [0, 1] and it is the period.
!   PAR(8) idle    enters no equation, so a step in it is a plain Newton correction
!   PAR(21:23)     the three largest Floquet multipliers, in modulus, for output

MODULE ring
  IMPLICIT NONE
  DOUBLE PRECISION, PARAMETER :: k1 = 0.2d0, k2 = 0.3d0, mu1 = 3, mu21 = 2.5d0, l12 = 1, l13 = 1, &
       alpha = 0.1d0, beta12 = -0.2d0, beta13 = -0.3d0, beta21 = 0.4d0, gamma = 0.8d0
  DOUBLE PRECISION, PARAMETER :: pi = ACOS(-1d0)

  ! The habitat changes only with kappa, so it is kept between calls.
  DOUBLE PRECISION, ALLOCATABLE :: p(:), inverse_p(:)
  DOUBLE PRECISION :: habitat_kappa
  !$OMP THREADPRIVATE(p, inverse_p, habitat_kappa)

CONTAINS

  ! The resource at the nodes, and the cell means of its inverse in closed form.
  SUBROUTINE set_habitat(n, kappa)
    INTEGER, INTENT(IN) :: n
    DOUBLE PRECISION, INTENT(IN) :: kappa
    DOUBLE PRECISION :: root, angle, half_cell
    INTEGER :: r

    IF (ALLOCATED(p)) THEN
       IF (kappa == habitat_kappa) RETURN
    ELSE
       ALLOCATE(p(n), inverse_p(n))
    END IF
    habitat_kappa = kappa
    root = SQRT(1 - kappa**2)
    half_cell = pi/n
    DO r = 1, n
       angle = 2*pi*r/n
       p(r) = 1 + kappa*SIN(angle)
       inverse_p(r) = ATAN2(root*SIN(half_cell), COS(half_cell) + kappa*SIN(angle))/(root*half_cell)
    END DO
  END SUBROUTINE set_habitat

  ! Every flux has the form q = -k ds/dx + s dphi/dx, with phi linear in the densities.
  ! taxis(i, j) is the coefficient of species j in the phi of species i.
  SUBROUTINE add_migration(n, k3, s, rate, jacobian)
    INTEGER, INTENT(IN) :: n
    DOUBLE PRECISION, INTENT(IN) :: k3, s(n, 3)
    DOUBLE PRECISION, INTENT(INOUT) :: rate(n, 3)
    DOUBLE PRECISION, INTENT(INOUT), OPTIONAL :: jacobian(n, 3, n, 3)
    DOUBLE PRECISION :: taxis(3, 3)
    DOUBLE PRECISION, DIMENSION(3) :: k, jump, mean, pull, flow, by_left, by_right
    INTEGER :: left, right, i

    k = [k1, k2, k3]
    taxis(1, :) = [0d0, beta12, beta13]
    taxis(2, :) = [beta21, 0d0, 0d0]
    taxis(3, :) = [gamma*beta21, 0d0, 0d0]
    DO left = 1, n
       right = MOD(left, n) + 1
       jump = s(right, :) - s(left, :)
       mean = (s(right, :) + s(left, :))/2
       pull = MATMUL(taxis, jump)
       pull(1) = pull(1) + alpha*(p(right) - p(left))
       flow = n**2*(pull*mean - k*jump) ! the flux over the cell's width
       rate(left, :) = rate(left, :) - flow
       rate(right, :) = rate(right, :) + flow
       IF (.NOT. PRESENT(jacobian)) CYCLE
       DO i = 1, 3
          by_right = n**2*taxis(i, :)*mean(i)
          by_left = -by_right
          by_right(i) = by_right(i) + n**2*(pull(i)/2 - k(i))
          by_left(i) = by_left(i) + n**2*(pull(i)/2 + k(i))
          jacobian(left, i, left, :) = jacobian(left, i, left, :) - by_left
          jacobian(left, i, right, :) = jacobian(left, i, right, :) - by_right
          jacobian(right, i, left, :) = jacobian(right, i, left, :) + by_left
          jacobian(right, i, right, :) = jacobian(right, i, right, :) + by_right
       END DO
    END DO
  END SUBROUTINE add_migration

  SUBROUTINE add_reactions(n, l2, sigma_v, sigma_w, s, rate, jacobian)
    INTEGER, INTENT(IN) :: n
    DOUBLE PRECISION, INTENT(IN) :: l2, sigma_v, sigma_w, s(n, 3)
    DOUBLE PRECISION, INTENT(INOUT) :: rate(n, 3)
    DOUBLE PRECISION, INTENT(INOUT), OPTIONAL :: jacobian(n, 3, n, 3)
    DOUBLE PRECISION :: growth(3), local(3, 3)
    INTEGER :: r

    DO r = 1, n
       ASSOCIATE (u => s(r, 1), v => s(r, 2), w => s(r, 3))
         growth(1) = mu1*u*(1 - u*inverse_p(r)) - l12*v - l13*w
         growth(2) = mu21*u - l2 + sigma_v
         growth(3) = gamma*(mu21*u - l2) + sigma_w
         rate(r, :) = rate(r, :) + growth*s(r, :)
         IF (.NOT. PRESENT(jacobian)) CYCLE
         local(1, :) = [growth(1) + mu1*u*(1 - 2*u*inverse_p(r)), -l12*u, -l13*u]
         local(2, :) = [mu21*v, growth(2), 0d0]
         local(3, :) = [gamma*mu21*w, 0d0, growth(3)]
         jacobian(r, :, r, :) = jacobian(r, :, r, :) + local
       END ASSOCIATE
    END DO
  END SUBROUTINE add_reactions

END MODULE ring

! Gives the derivatives by the state; with JAC = -1, AUTO takes those by the parameters.
SUBROUTINE FUNC(NDIM, U, ICP, PAR, IJAC, F, DFDU, DFDP)
  USE ring
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM, ICP(*), IJAC
  DOUBLE PRECISION, INTENT(IN) :: U(NDIM), PAR(*)
  DOUBLE PRECISION, INTENT(OUT) :: F(NDIM)
  DOUBLE PRECISION, INTENT(INOUT) :: DFDU(NDIM, NDIM), DFDP(NDIM, *)

  CALL set_habitat(NDIM/3, PAR(3))
  F = 0
  IF (IJAC == 0) THEN
     CALL add_migration(NDIM/3, PAR(2), U, F)
     CALL add_reactions(NDIM/3, PAR(1), PAR(5), PAR(6), U, F)
  ELSE
     DFDU = 0
     CALL add_migration(NDIM/3, PAR(2), U, F, DFDU)
     CALL add_reactions(NDIM/3, PAR(1), PAR(5), PAR(6), U, F, DFDU)
     DFDU = PAR(7)*DFDU
  END IF
  F = PAR(7)*F
END SUBROUTINE FUNC

! The equilibrium (A6)-(A7) of an even habitat, at l2 = 1.5, with v alone.
SUBROUTINE STPNT(NDIM, U, PAR, T)
  USE ring
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM
  DOUBLE PRECISION, INTENT(INOUT) :: U(NDIM/3, 3), PAR(*)
  DOUBLE PRECISION, INTENT(IN) :: T

  PAR(1:8) = [1.5d0, gamma*k2, 0d0, 1d0, 0d0, 0d0, 1d0, 0d0]
  U(:, 1) = PAR(1)/mu21
  U(:, 2) = mu1*U(:, 1)*(1 - U(:, 1))/l12
  U(:, 3) = 0
END SUBROUTINE STPNT

! The member theta of the family of cycles: the orbit closes, it starts where the predators' total
! is largest, and v has the share theta there. NBC = NDIM + 2; the period and sigma_w are free.
SUBROUTINE BCND(NDIM, PAR, ICP, NBC, U0, U1, FB, IJAC, DBC)
  USE ring
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM, ICP(*), NBC, IJAC
  DOUBLE PRECISION, INTENT(IN) :: PAR(*), U0(NDIM/3, 3), U1(NDIM/3, 3)
  DOUBLE PRECISION, INTENT(OUT) :: FB(NBC)
  DOUBLE PRECISION, INTENT(INOUT) :: DBC(NBC, *) ! by U0, by U1, then by the parameters
  DOUBLE PRECISION :: growth(NDIM/3), predators(NDIM/3), ones(NDIM/3)
  INTEGER :: i

  growth = mu21*U0(:, 1) - PAR(1)
  predators = U0(:, 2) + gamma*U0(:, 3)
  FB(1:NDIM) = RESHAPE(U1 - U0, [NDIM])
  FB(NDIM + 1) = SUM(growth*predators)
  FB(NDIM + 2) = SUM(U0(:, 2)) - PAR(4)*SUM(U0(:, 2:3))
  IF (IJAC == 0) RETURN

  ones = 1
  DBC(:, 1:2*NDIM) = 0
  DO i = 1, NDIM
     DBC(i, i) = -1
     DBC(i, NDIM + i) = 1
  END DO
  DBC(NDIM + 1, 1:NDIM) = [mu21*predators, growth, gamma*growth]
  DBC(NDIM + 2, 1:NDIM) = [0*ones, (1 - PAR(4))*ones, -PAR(4)*ones]
  IF (IJAC == 1) RETURN

  DBC(:, 2*NDIM + 1:2*NDIM + 8) = 0
  DBC(NDIM + 1, 2*NDIM + 1) = -SUM(predators)
  DBC(NDIM + 2, 2*NDIM + 4) = -SUM(U0(:, 2:3))
END SUBROUTINE BCND

SUBROUTINE PVLS(NDIM, U, PAR)
  IMPLICIT NONE
  INTEGER, INTENT(IN) :: NDIM
  DOUBLE PRECISION, INTENT(IN) :: U(NDIM)
  DOUBLE PRECISION, INTENT(INOUT) :: PAR(*)
  DOUBLE PRECISION, EXTERNAL :: GETP
  DOUBLE PRECISION :: moduli(NDIM)
  INTEGER :: i

  moduli = [(HYPOT(GETP('EIG', 2*i - 1, U), GETP('EIG', 2*i, U)), i = 1, NDIM)]
  DO i = 21, 23
     PAR(i) = MAXVAL(moduli)
     moduli(MAXLOC(moduli, 1)) = 0
  END DO
END SUBROUTINE PVLS

SUBROUTINE ICND
END SUBROUTINE ICND

SUBROUTINE FOPT
END SUBROUTINE FOPT
