! Hodgkin-Huxley for AUTO, with exact derivatives. par(1) is the current.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  integer, intent(in) :: ndim, icp(*), ijac
  double precision, intent(in) :: u(ndim), par(*)
  double precision, intent(out) :: f(ndim)
  double precision, intent(inout) :: dfdu(ndim, ndim), dfdp(ndim, *)
  double precision :: v, m, h, n, em, eh, en, am, bm, ah, bh, an, bn

  v = u(1)
  m = u(2)
  h = u(3)
  n = u(4)
  em = exp(-(v + 40)/10)
  eh = exp(-(v + 35)/10)
  en = exp(-(v + 55)/10)
  am = 0.1d0*(v + 40)/(1 - em)
  bm = 4*exp(-(v + 65)/18)
  ah = 0.07d0*exp(-(v + 65)/20)
  bh = 1/(1 + eh)
  an = 0.01d0*(v + 55)/(1 - en)
  bn = 0.125d0*exp(-(v + 65)/80)
  f(1) = par(1) - 120*m**3*h*(v - 50) - 36*n**4*(v + 77) - 0.3d0*(v + 54.4d0)
  f(2) = am*(1 - m) - bm*m
  f(3) = ah*(1 - h) - bh*h
  f(4) = an*(1 - n) - bn*n
  if (ijac == 0) return

  dfdu = 0
  dfdu(1, :) = [-120*m**3*h - 36*n**4 - 0.3d0, -360*m**2*h*(v - 50), -120*m**3*(v - 50), &
                -144*n**3*(v + 77)]
  dfdu(2, 1) = (0.1d0 - am*em/10)/(1 - em)*(1 - m) + bm/18*m
  dfdu(3, 1) = -ah/20*(1 - h) - bh**2*eh/10*h
  dfdu(4, 1) = (0.01d0 - an*en/10)/(1 - en)*(1 - n) + bn/80*n
  dfdu(2, 2) = -am - bm
  dfdu(3, 3) = -ah - bh
  dfdu(4, 4) = -an - bn
  if (ijac == 1) return

  dfdp(:, 1) = [1, 0, 0, 0]
end subroutine

! The rest state without a current.
subroutine stpnt(ndim, u, par, t)
  implicit none
  integer, intent(in) :: ndim
  double precision, intent(inout) :: u(ndim), par(*)
  double precision, intent(in) :: t

  par(1) = 0
  u = [-64.9997d0, 0.052934d0, 0.596111d0, 0.317681d0]
end subroutine
