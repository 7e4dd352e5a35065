! Morris-Lecar in its Hopf regime, for AUTO, with exact derivatives. par(1) is the current.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  integer, intent(in) :: ndim, icp(*), ijac
  double precision, intent(in) :: u(ndim), par(*)
  double precision, intent(out) :: f(ndim)
  double precision, intent(inout) :: dfdu(ndim, ndim), dfdp(ndim, *)
  double precision :: v, w, tm, tw, minf, winf, e, rate

  v = u(1)
  w = u(2)
  tm = tanh((v + 1.2d0)/18)
  tw = tanh((v - 2)/30)
  minf = (1 + tm)/2
  winf = (1 + tw)/2
  e = exp((v - 2)/60)
  rate = 0.02d0*(e + 1/e)
  f(1) = (par(1) - 4.4d0*minf*(v - 120) - 8*w*(v + 84) - 2*(v + 60))/20
  f(2) = rate*(winf - w)
  if (ijac == 0) return

  dfdu(1, 1) = -(4.4d0*(minf + (1 - tm**2)/36*(v - 120)) + 8*w + 2)/20
  dfdu(1, 2) = -0.4d0*(v + 84)
  dfdu(2, 1) = rate*(1 - tw**2)/60 + 0.02d0*(e - 1/e)/60*(winf - w)
  dfdu(2, 2) = -rate
  if (ijac == 1) return

  dfdp(:, 1) = [0.05d0, 0d0]
end subroutine

! The rest state without a current.
subroutine stpnt(ndim, u, par, t)
  implicit none
  integer, intent(in) :: ndim
  double precision, intent(inout) :: u(ndim), par(*)
  double precision, intent(in) :: t

  par(1) = 0
  u = [-60.8554d0, 0.014915d0]
end subroutine
