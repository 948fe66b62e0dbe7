// What the instructions of a program do.

GB_LARGE_FN Complex complexExp(GB_IN(Complex) z) { return scale(unitAt(z.im), exponential(z.re)); }
GB_LARGE_FN Complex logOfNonZero(GB_IN(Complex) z) {
  return complexOf(logarithmOfPositive(norm(z)) * Real(0.5), angleOf(z));
}
GB_FN Complex complexLog(GB_IN(Complex) z) {
  return choose(isZero(z), realComplex(-infinity()), logOfNonZero(z));
}

GB_FN Complex complexSqrt(Complex z) {
  Real larger = sqrt((sqrt(norm(z)) + abs(z.re)) * Real(0.5));
  Real smaller = select(larger == Real(0), Real(0), z.im / (larger + larger));
  Complex leftHalf = complexOf(abs(smaller), select(z.im < Real(0), -larger, larger));
  return choose(z.re < Real(0), leftHalf, complexOf(larger, smaller));
}

// sin, cos and tan are sinh, cosh and tanh of i z.
GB_LARGE_FN Complex trigonometric(int opcode, GB_IN(Complex) argument) {
  bool circular = opcode <= kOpTan;
  int hyperbolic = circular ? opcode + (kOpSinh - kOpSin) : opcode;
  Complex z = argument;
  if (circular) z = complexOf(-argument.im, argument.re);
  // tanh is 1 to the last digit from here on, and its two parts would overflow.
  Real size = abs(z.re);
  if (hyperbolic == kOpTanh) size = select(size > Real(20), Real(20), size);
  Real growing = exponential(size) * Real(0.5);
  Real fading = Real(0.25) / growing;
  Real even = growing + fading;
  Real odd = select(z.re < Real(0), fading - growing, growing - fading);
  odd = select(size < Real(0.5), z.re * oddSeries(size * size), odd);
  Complex unit = unitAt(z.im);
  Complex hyperbolicCosine = complexOf(even * unit.re, odd * unit.im);
  if (hyperbolic == kOpCosh) return hyperbolicCosine;
  Complex result = complexOf(odd * unit.re, even * unit.im);
  if (hyperbolic == kOpTanh) result = divide(result, hyperbolicCosine);
  if (circular) result = complexOf(result.im, -result.re);
  return result;
}

// Each is an angle and a logarithm, in forms that cancel nothing (Kahan, 1987). A cut belongs to the side
// above it, or to its right.
GB_LARGE_FN Complex inverseTrigonometric(int opcode, GB_IN(Complex) z) {
  Real height = abs(z.im);
  Complex direction;
  Real growth;
  if (opcode == kOpAtan) {
    Real fromPole = Real(1) - height;
    direction = complexOf(fnma(z.re, z.re, fromPole * (Real(1) + height)), z.re + z.re);
    growth = Real(4) * height / norm(complexOf(z.re, fromPole));
  } else {
    Complex below = complexSqrt(complexOf(Real(1) - z.re, height));
    Complex above = complexSqrt(complexOf(Real(1) + z.re, height));
    direction = complexOf(fma(below.re, above.re, below.im * above.im), z.re);
    if (opcode == kOpAcos) direction = complexOf(above.re, below.re);
    Real hyperbolicSine = multiply(below, above).im;
    Real square = hyperbolicSine * hyperbolicSine;
    growth = hyperbolicSine + square / (Real(1) + sqrt(Real(1) + square));
  }
  Real angle = angleOf(direction);
  Real size = logarithmOfOnePlus(growth);
  size = select(z.im < Real(0), -size, size);
  if (opcode == kOpAsin) return complexOf(angle, size);
  if (opcode == kOpAcos) return complexOf(angle + angle, -size);
  return complexOf(angle * Real(0.5), size * Real(0.25));
}

GB_FN Complex wholePower(Complex base, int exponent) {
  if (exponent == 0) return realComplex(Real(1));
  int size = exponent < 0 ? -exponent : exponent;
  int bit = 1;
  while (2 * bit <= size) bit *= 2;
  Complex result = base;
  for (bit /= 2; bit > 0; bit /= 2) {
    result = multiply(result, result);
    if ((size & bit) != 0) result = multiply(result, base);
  }
  if (exponent > 0) return result;
  return choose(isZero(base), base, divide(realComplex(Real(1)), result));
}

GB_LARGE_FN Complex power(GB_IN(Complex) base, GB_IN(Complex) exponent, int branch, GB_IN(Real) angleOfC) {
  Complex logBase = logOfNonZero(base);
  if (branch != kBranchPrincipal) {
    Real middle = angleOfC;
    if (branch == kBranchExponent) middle = -exponent.im;
    Real turns = nearestWhole(middle - logBase.im, Real(GB_EXACT(0.15915494309189533577)));
    logBase.im = fma(turns, pi() + pi(), logBase.im);
  }
  Complex ofZero = realComplex(select(isZero(exponent), Real(1), Real(0)));
  return choose(isZero(base) || isZero(exponent), ofZero, complexExp(multiply(exponent, logBase)));
}

GB_FN Complex anyPower(GB_IN(Complex) base, GB_IN(Complex) exponent, int whole, int branch,
                       GB_IN(Real) angleOfC) {
  if (whole != kNotWhole) return wholePower(base, whole);
  return power(base, exponent, branch, angleOfC);
}

// From kOpRealExp to kOpAtan.
GB_FN Complex callFunction(int opcode, GB_IN(Complex) z) {
  if (opcode == kOpRealExp) return realComplex(exponential(z.re));
  if (opcode == kOpUnit) return unitAt(z.re);
  if (opcode == kOpExp) return complexExp(z);
  if (opcode == kOpLog) return complexLog(z);
  if (opcode == kOpSqrt) return complexSqrt(z);
  if (opcode < kOpAsin) return trigonometric(opcode, z);
  return inverseTrigonometric(opcode, z);
}

// Up to kOpRealSqrt. `c` is only read by the first three, and `b` only up to kOpDivide.
GB_FN Real calculate(int opcode, Real a, Real b, Real c) {
  GB_PRECISE Real result = a;
  if (opcode == kOpMultiplyAdd) result = fma(a, b, c);
  if (opcode == kOpSubtractProduct) result = fnma(a, b, c);
  if (opcode == kOpMultiplySubtract) result = fma(a, b, -c);
  if (opcode == kOpMultiply) result = a * b;
  if (opcode == kOpAdd) result = a + b;
  if (opcode == kOpSubtract) result = a - b;
  if (opcode == kOpDivide) result = a / b;
  if (opcode == kOpAbs) result = abs(a);
  if (opcode == kOpNegate) result = -a;
  if (opcode == kOpRealSqrt) result = sqrt(a);
  return result;
}
