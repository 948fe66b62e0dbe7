// exp, log and trigonometry of real numbers, good to a few units in the last place.
// GLSL has none in double and Highway lacks atan2, and one version for all makes devices agree on branch
// cuts. Each reduces its argument and sums a series, with more terms if `kWide`.

GB_FN Real pi() { return Real(GB_EXACT(3.14159265358979323846)); }
GB_FN Real ln2() { return Real(GB_EXACT(0.69314718055994530942)); }
GB_FN Real nearestWhole(Real x, Real factor) { return floor(fma(x, factor, Real(0.5))); }

// One step of Horner's rule. The series are written out, since not every compiler would unroll them.
GB_FN Real withTerm(Real sum, Real x, Scalar factorial) { return fma(sum, x, Real(Scalar(1) / factorial)); }

// The sum of x^k / k!.
GB_FN Real exponentialSeries(Real x) {
  Real sum = Real(Scalar(1) / Scalar(kWide ? GB_EXACT(6227020800.0) : GB_EXACT(5040.0)));
  if (kWide) {
    sum = withTerm(withTerm(withTerm(sum, x, Scalar(479001600)), x, Scalar(39916800)), x, Scalar(3628800));
    sum = withTerm(withTerm(withTerm(sum, x, Scalar(362880)), x, Scalar(40320)), x, Scalar(5040));
  }
  sum = withTerm(withTerm(withTerm(sum, x, Scalar(720)), x, Scalar(120)), x, Scalar(24));
  sum = withTerm(withTerm(sum, x, Scalar(6)), x, Scalar(2));
  return fma(fma(sum, x, Real(1)), x, Real(1));
}

// The sum of x^k / (2k)!.
GB_FN Real evenSeries(Real x) {
  Real sum = Real(Scalar(1) / Scalar(kWide ? GB_EXACT(20922789888000.0) : GB_EXACT(40320.0)));
  if (kWide) {
    sum = withTerm(withTerm(sum, x, GB_EXACT(87178291200.0)), x, Scalar(479001600));
    sum = withTerm(withTerm(sum, x, Scalar(3628800)), x, Scalar(40320));
  }
  return fma(withTerm(withTerm(withTerm(sum, x, Scalar(720)), x, Scalar(24)), x, Scalar(2)), x, Real(1));
}

// The sum of x^k / (2k + 1)!.
GB_FN Real oddSeries(Real x) {
  Real sum = Real(Scalar(1) / Scalar(kWide ? GB_EXACT(1307674368000.0) : GB_EXACT(362880.0)));
  if (kWide) {
    sum = withTerm(sum, x, GB_EXACT(6227020800.0));
    sum = withTerm(withTerm(sum, x, Scalar(39916800)), x, Scalar(362880));
  }
  return fma(withTerm(withTerm(withTerm(sum, x, Scalar(5040)), x, Scalar(120)), x, Scalar(6)), x, Real(1));
}

// atanh(s) / s of x = s^2, for x up to 0.0295. A Chebyshev fit needs far fewer terms than the Taylor series.
GB_FN Real atanhOverArgument(Real x) {
  if (!kWide) {
    Real sum = Real(GB_EXACT(0.147900231));
    sum = fma(sum, x, Real(GB_EXACT(0.199943892)));
    sum = fma(sum, x, Real(GB_EXACT(0.333333425)));
    return fma(sum, x, Real(1));
  }
  Real sum = Real(GB_EXACT(0.07308288210822193));
  sum = fma(sum, x, Real(GB_EXACT(0.07665855673336498)));
  sum = fma(sum, x, Real(GB_EXACT(0.09091444716878758)));
  sum = fma(sum, x, Real(GB_EXACT(0.11111105565280363)));
  sum = fma(sum, x, Real(GB_EXACT(0.14285714313000714)));
  sum = fma(sum, x, Real(GB_EXACT(0.19999999999949725)));
  sum = fma(sum, x, Real(GB_EXACT(0.3333333333333335)));
  return fma(sum, x, Real(1));
}

// atan(t) / t of x = t^2, for x up to 0.1716, fitted in the same way.
GB_FN Real atanOverArgument(Real x) {
  if (!kWide) {
    Real sum = Real(GB_EXACT(0.0852040308));
    sum = fma(sum, x, Real(GB_EXACT(-0.140241236)));
    sum = fma(sum, x, Real(GB_EXACT(0.199912367)));
    sum = fma(sum, x, Real(GB_EXACT(-0.333332866)));
    return fma(sum, x, Real(1));
  }
  Real sum = Real(GB_EXACT(0.022749867857222852));
  sum = fma(sum, x, Real(GB_EXACT(-0.044832864551068725)));
  sum = fma(sum, x, Real(GB_EXACT(0.057363175465234104)));
  sum = fma(sum, x, Real(GB_EXACT(-0.06649611311063386)));
  sum = fma(sum, x, Real(GB_EXACT(0.07691054932692105)));
  sum = fma(sum, x, Real(GB_EXACT(-0.09090852544683327)));
  sum = fma(sum, x, Real(GB_EXACT(0.11111109636147994)));
  sum = fma(sum, x, Real(GB_EXACT(-0.14285714266090668)));
  sum = fma(sum, x, Real(GB_EXACT(0.19999999999898374)));
  sum = fma(sum, x, Real(GB_EXACT(-0.3333333333333325)));
  return fma(sum, x, Real(1));
}

GB_FN Real exponential(Real x) {
  Real bound = Real(kWide ? 708 : 87);
  Real bounded = select(x < -bound, -bound, x);
  Real doublings = nearestWhole(bounded, Real(GB_EXACT(1.44269504088896340736)));
  // ln 2 in two parts, the first so short that its product is exact.
  Real rest = fnma(doublings, Real(0.693359375), bounded);
  rest = fnma(doublings, Real(GB_EXACT(-2.12194440054690582768e-4)), rest);
  return select(x > bound, infinity(), exponentialSeries(rest) * powerOfTwo(doublings));
}

// A smaller x counts as the smallest normal number.
GB_FN Real logarithmOfPositive(Real x) {
  Real normal = select(x < smallestNormal(), smallestNormal(), x);
  Real doublings = exponentOf(normal * Real(GB_EXACT(0.70710678118654752440)));
  Real scaling = powerOfTwo(-doublings);
  // The product is exact, and near 2.
  Real s = fma(normal, scaling, Real(-2)) / fma(normal, scaling, Real(2));
  Real result = fma(doublings + Real(1), ln2(), (s + s) * atanhOverArgument(s * s));
  return select(x < infinity(), result, x);
}

// For x >= 0.
GB_FN Real logarithm(Real x) { return select(x == Real(0), -infinity(), logarithmOfPositive(x)); }

// ln(1 + x) for x >= 0, with all its digits where x is small.
GB_FN Real logarithmOfOnePlus(Real x) {
  Real s = x / (x + Real(2));
  return select(x < Real(0.4), (s + s) * atanhOverArgument(s * s), logarithmOfPositive(x + Real(1)));
}

// cos x + i sin x.
GB_FN Complex unitAt(Real x) {
  Real quarters = nearestWhole(x, Real(GB_EXACT(0.63661977236758134308)));
  // pi / 2 in three parts, as ln 2 above.
  Real rest = fnma(quarters, Real(1.5703125), x);
  rest = fnma(quarters, Real(0.00048351287841796875), rest);
  rest = fnma(quarters, Real(GB_EXACT(3.13916478650481321692e-7)), rest);
  Real minusSquare = -(rest * rest);
  Real cosine = evenSeries(minusSquare);
  Real sine = rest * oddSeries(minusSquare);
  Real quadrant = fnma(floor(quarters * Real(0.25)), Real(4), quarters);
  Complex unit =
      choose(quadrant == Real(1) || quadrant == Real(3), complexOf(-sine, cosine), complexOf(cosine, sine));
  return choose(quadrant > Real(1), negate(unit), unit);
}

// In (-pi, pi], for z other than 0. An imaginary part of -0 counts as 0.
GB_FN Real angleOf(Complex z) {
  Mask steep = abs(z.im) > abs(z.re);
  Real smaller = select(steep, abs(z.re), abs(z.im));
  Real larger = select(steep, abs(z.im), abs(z.re));
  Mask pastEighth = smaller > larger * Real(0.41421356);
  Real below = select(pastEighth, smaller + larger, larger);
  Real t = select(pastEighth, smaller - larger, smaller) / below;
  Real angle = fma(t, atanOverArgument(t * t), select(pastEighth, pi() * Real(0.25), Real(0)));
  angle = select(steep, pi() * Real(0.5) - angle, angle);
  angle = select(z.re < Real(0), pi() - angle, angle);
  return select(z.im < Real(0), -angle, angle);
}

// ln |z|, also where the square of |z| would overflow.
GB_FN Real logMagnitude(Complex z) {
  Real sum = abs(z.re) + abs(z.im);
  return fma(logarithm(norm(complexOf(z.re / sum, z.im / sum))), Real(0.5), logarithm(sum));
}
