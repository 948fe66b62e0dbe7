// exp, log and trigonometry of real numbers, good to a few units in the last place.
// GLSL has none in double and Highway lacks atan2, and one version for all makes devices agree on branch
// cuts. Each reduces its argument and sums a series, with more terms if `kWide`.

GB_FN Real pi() { return Real(GB_EXACT(3.14159265358979323846)); }
GB_FN Real ln2() { return Real(GB_EXACT(0.69314718055994530942)); }
GB_FN Real nearestWhole(Real x) { return floor(x + Real(0.5)); }

// The sum of x^k / (first + stride * k)! for k < terms, where first is 0 or 1.
GB_FN Real factorialSeries(Real x, int first, int stride, int terms) {
  Scalar factorial = Scalar(1);
  int last = first + stride * (terms - 1);
  GB_UNROLL for (int n = 2; n <= last; ++n) factorial *= Scalar(n);
  Real sum = Real(Scalar(1) / factorial);
  GB_UNROLL for (int n = last; n > first; n -= stride) {
    factorial /= Scalar(stride == 2 ? n * (n - 1) : n);
    sum = fma(sum, x, Real(Scalar(1) / factorial));
  }
  return sum;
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
  Real doublings = nearestWhole(bounded * Real(GB_EXACT(1.44269504088896340736)));
  // ln 2 in two parts, the first so short that its product is exact.
  Real rest = fnma(doublings, Real(0.693359375), bounded);
  rest = fnma(doublings, Real(GB_EXACT(-2.12194440054690582768e-4)), rest);
  return select(x > bound, infinity(), factorialSeries(rest, 0, 1, kWide ? 14 : 8) * powerOfTwo(doublings));
}

// For x >= 0.
GB_FN Real logarithm(Real x) {
  Real normal = select(x < smallestNormal(), smallestNormal(), x);
  Real doublings = exponentOf(normal * Real(GB_EXACT(0.70710678118654752440))) + Real(1);
  Real nearOne = normal * powerOfTwo(Real(1) - doublings) * Real(0.5);
  Real s = (nearOne - Real(1)) / (nearOne + Real(1));
  Real result = fma(doublings, ln2(), (s + s) * atanhOverArgument(s * s));
  return select(x == Real(0), -infinity(), select(x < infinity(), result, x));
}

// cos x + i sin x.
GB_FN Complex unitAt(Real x) {
  Real quarters = nearestWhole(x * Real(GB_EXACT(0.63661977236758134308)));
  // pi / 2 in three parts, as ln 2 above.
  Real rest = fnma(quarters, Real(1.5703125), x);
  rest = fnma(quarters, Real(0.00048351287841796875), rest);
  rest = fnma(quarters, Real(GB_EXACT(3.13916478650481321692e-7)), rest);
  Real minusSquare = -(rest * rest);
  Real cosine = factorialSeries(minusSquare, 0, 2, kWide ? 9 : 5);
  Real sine = rest * factorialSeries(minusSquare, 1, 2, kWide ? 8 : 5);
  Real quadrant = fnma(floor(quarters * Real(0.25)), Real(4), quarters);
  Complex unit =
      choose(quadrant == Real(1) || quadrant == Real(3), complexOf(-sine, cosine), complexOf(cosine, sine));
  return choose(quadrant > Real(1), negate(unit), unit);
}

// In (-pi, pi]. An imaginary part of -0 counts as 0.
GB_FN Real angleOf(Complex z) {
  Mask steep = abs(z.im) > abs(z.re);
  Real lesser = select(steep, abs(z.re), abs(z.im));
  Real greater = select(steep, abs(z.im), abs(z.re));
  Mask pastEighth = lesser > greater * Real(0.41421356);
  Real below = select(pastEighth, lesser + greater, greater);
  Real t = select(pastEighth, lesser - greater, lesser) / select(below == Real(0), Real(1), below);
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
