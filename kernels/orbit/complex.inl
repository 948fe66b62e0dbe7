// Complex arithmetic. Every fma is written out, so that all compilers round alike.

GB_FN Complex complexOf(Real re, Real im) {
  Complex z;
  z.re = re;
  z.im = im;
  return z;
}

GB_FN Complex fromPair(GB_IN(Pair) pair) { return complexOf(Real(pair.re), Real(pair.im)); }
GB_FN Complex realComplex(Real re) { return complexOf(re, Real(0)); }
GB_FN Complex add(Complex a, Complex b) {
  GB_PRECISE Real re = a.re + b.re;
  GB_PRECISE Real im = a.im + b.im;
  return complexOf(re, im);
}
GB_FN Complex subtract(Complex a, Complex b) {
  GB_PRECISE Real re = a.re - b.re;
  GB_PRECISE Real im = a.im - b.im;
  return complexOf(re, im);
}
GB_FN Complex negate(Complex z) { return complexOf(-z.re, -z.im); }
GB_FN Complex conjugate(Complex z) { return complexOf(z.re, -z.im); }
GB_FN Complex scale(Complex z, Real factor) { return complexOf(z.re * factor, z.im * factor); }
GB_FN Real norm(Complex z) { return fma(z.re, z.re, z.im * z.im); }
GB_FN Mask isSame(Complex a, Complex b) { return a.re == b.re && a.im == b.im; }
GB_FN Mask isZero(Complex z) { return isSame(z, realComplex(Real(0))); }

GB_FN Complex choose(Mask condition, Complex yes, Complex no) {
  return complexOf(select(condition, yes.re, no.re), select(condition, yes.im, no.im));
}

GB_FN Complex multiply(Complex a, Complex b) {
  return complexOf(fnma(a.im, b.im, a.re * b.re), fma(a.im, b.re, a.re * b.im));
}

GB_FN Complex multiplyAdd(Complex a, Complex b, Complex addend) {
  return complexOf(fnma(a.im, b.im, fma(a.re, b.re, addend.re)), fma(a.im, b.re, fma(a.re, b.im, addend.im)));
}

GB_FN Complex squareAdd(Complex z, Complex addend) {
  return complexOf(fma(z.re, z.re, fnma(z.im, z.im, addend.re)), fma(z.re + z.re, z.im, addend.im));
}

GB_FN Complex divide(Complex a, Complex b) { return scale(multiply(a, conjugate(b)), Real(1) / norm(b)); }
