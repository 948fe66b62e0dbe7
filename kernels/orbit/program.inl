// The complex functions of the formula language, and the machine that runs any formula.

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
  if (exponent == 2) return multiply(base, base);
  if (exponent == 3) return multiply(multiply(base, base), base);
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

GB_FN Complex coefficientPower(Complex base, Complex exponent, int whole, int branch, GB_IN(Real) angleOfC) {
  if (whole != kNotWhole) return wholePower(base, whole);
  return power(base, exponent, branch, angleOfC);
}

GB_FN Complex modulus(Complex z) { return realComplex(sqrt(norm(z))); }

GB_FN Complex applyBinary(int opcode, Complex value, Complex operand, int branch, GB_IN(Real) angleOfC) {
  switch (opcode) {
    case kOpAdd: return add(value, operand);
    case kOpSubtract: return subtract(value, operand);
    case kOpSubtractFrom: return subtract(operand, value);
    case kOpMultiply: return multiply(value, operand);
    case kOpDivide: return divide(value, operand);
    case kOpDivideInto: return divide(operand, value);
    case kOpSquareAdd: return squareAdd(value, operand);
    case kOpLoad: return operand;
    default: break;
  }
  Complex base = value;
  Complex exponent = operand;
  if (opcode == kOpExponentOf) {
    base = operand;
    exponent = value;
  }
  return power(base, exponent, branch, angleOfC);
}

GB_FN Complex applyUnary(int opcode, Complex value, int argument) {
  switch (opcode) {
    case kOpWholePower: return wholePower(value, argument);
    case kOpNegate: return negate(value);
    case kOpConj: return conjugate(value);
    case kOpAbs: return modulus(value);
    case kOpAbsOfReal: return realComplex(abs(value.re));
    case kOpRe: return realComplex(value.re);
    case kOpIm: return realComplex(value.im);
    case kOpSqrt: return complexSqrt(value);
    default: break;
  }
  // Only this copy goes to memory for the call; the accumulator stays in registers.
  Complex copy = complexOf(value.re, value.im);
  if (opcode == kOpExp) return complexExp(copy);
  if (opcode == kOpLog) return complexLog(copy);
  if (opcode >= kOpAsin) return inverseTrigonometric(opcode, copy);
  return trigonometric(opcode, copy);
}

GB_LARGE_FN Complex runProgram(GB_IN(Dynamics) dynamics, int first, int end, GB_IN(Complex) z,
                               GB_IN(Complex) c, GB_IN(Real) angleOfC) {
  Complex spares[kSlotCount - kSlotFirstSpare];
  Complex value = z;
  for (int at = first; at < end; ++at) {
    int opcode = GB_AT(dynamics, code, at).opcode;
    int argument = GB_AT(dynamics, code, at).argument;
    if (opcode == kOpStore) {
      spares[argument - kSlotFirstSpare] = value;
    } else if (opcode == kOpCoefficientPower) {
      value = coefficientPower(value, fromPair(GB_AT(dynamics, code, at).constant), argument, dynamics.branch,
                               angleOfC);
    } else if (opcode > kOpStore) {
      value = applyUnary(opcode, value, argument);
    } else {
      Complex operand = z;
      if (argument == kSlotC) {
        operand = c;
      } else if (argument == kSlotConstant) {
        operand = fromPair(GB_AT(dynamics, code, at).constant);
      } else if (argument == kSlotW) {
        operand = conjugate(z);
      } else if (argument != kSlotZ) {
        operand = spares[argument - kSlotFirstSpare];
      }
      value = applyBinary(opcode, value, operand, dynamics.branch, angleOfC);
    }
  }
  return value;
}
