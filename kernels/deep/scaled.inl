// Complex numbers with their own exponent. Each function has a plain twin, so deep_walk.inl serves both.

struct Scaled {
  Complex mantissa;
  Real exponent;
};

// That of 0.
GB_FN Real leastExponent() { return Real(-1073741824); }
GB_FN Real greaterOf(Real a, Real b) { return select(a > b, a, b); }

// 0 below a double's range.
GB_FN Real boundedPowerOfTwo(Real whole) {
  return powerOfTwo(greaterOf(-greaterOf(-whole, Real(-1023)), Real(-1023)));
}

GB_FN Scaled scaledOf(Complex mantissa, Real exponent) {
  Scaled x;
  x.mantissa = mantissa;
  x.exponent = exponent;
  return x;
}

// Its greater part is then from 1 to 2.
GB_FN Scaled normalised(Complex mantissa, Real exponent) {
  Real size = greaterOf(abs(mantissa.re), abs(mantissa.im));
  Real shift = exponentOf(size);
  return scaledOf(scale(mantissa, boundedPowerOfTwo(-shift)),
                  select(size > Real(0), greaterOf(exponent + shift, leastExponent()), leastExponent()));
}

GB_FN Complex plainOf(Scaled x) { return scale(x.mantissa, boundedPowerOfTwo(x.exponent)); }

GB_FN Scaled scaledOf(GB_IN(ScaledPair) pair) {
  return normalised(complexOf(Real(pair.re), Real(pair.im)), Real(pair.exponent));
}

GB_FN Complex plainOf(GB_IN(ScaledPair) pair) {
  Complex mantissa = complexOf(Real(pair.re), Real(pair.im));
  if (pair.exponent == Scalar(0)) return mantissa;
  return plainOf(scaledOf(mantissa, Real(pair.exponent)));
}

GB_FN Scaled conjugate(Scaled x) { return scaledOf(conjugate(x.mantissa), x.exponent); }
GB_FN Scaled negate(Scaled x) { return scaledOf(negate(x.mantissa), x.exponent); }
GB_FN Scaled scale(Scaled x, Real factor) { return scaledOf(scale(x.mantissa, factor), x.exponent); }

GB_FN Scaled multiply(Scaled a, Scaled b) {
  return scaledOf(multiply(a.mantissa, b.mantissa), a.exponent + b.exponent);
}

GB_FN Scaled add(Scaled a, Scaled b) {
  Real exponent = greaterOf(a.exponent, b.exponent);
  return normalised(add(scale(a.mantissa, powerOfTwo(greaterOf(a.exponent - exponent, Real(-1023)))),
                        scale(b.mantissa, powerOfTwo(greaterOf(b.exponent - exponent, Real(-1023))))),
                    exponent);
}

GB_FN Scaled multiplyAdd(Scaled a, Scaled b, Scaled addend) { return add(multiply(a, b), addend); }

// ofOne * re(x) + ofI * im(x).
GB_FN Complex mapped(Complex ofOne, Complex ofI, Complex x) {
  return complexOf(fma(ofOne.re, x.re, ofI.re * x.im), fma(ofOne.im, x.re, ofI.im * x.im));
}

GB_FN Scaled mapped(Scaled ofOne, Scaled ofI, Scaled x) {
  Scaled sum = add(scale(ofOne, x.mantissa.re), scale(ofI, x.mantissa.im));
  return scaledOf(sum.mantissa, sum.exponent + x.exponent);
}

// Whether |a|^2 < factor * |b|^2.
GB_FN Mask isSmaller(Complex a, Real factor, Complex b) { return norm(a) < factor * norm(b); }

GB_FN Mask isSmaller(Scaled a, Real factor, Scaled b) {
  return isSmaller(plainOf(scaledOf(a.mantissa, a.exponent - b.exponent)), factor, b.mantissa);
}

// Only its sign has a meaning.
GB_FN Real realSign(Complex x) { return x.re; }
GB_FN Real realSign(Scaled x) { return x.mantissa.re; }
