// From an orbit's point to its place on the histogram.

// Moves a point above the real axis if its mirror image counts too.
GB_FN Complex mirrored(GB_IN(Projection) view, Complex point) {
  return complexOf(point.re, absIf(view.mirror != kMirrorNone, point.im));
}

// The point of the view's plane for (z, c). It is linear, so it serves for differences too.
GB_FN Complex projected(GB_IN(Projection) view, Complex z, GB_IN(Complex) c) {
  if (view.tilted == 0) return z;
  return add(add(scale(fromPair(view.tilt[0]), z.re), scale(fromPair(view.tilt[1]), z.im)),
             add(scale(fromPair(view.tilt[2]), c.re), scale(fromPair(view.tilt[3]), c.im)));
}

// The point that is drawn for z.
GB_FN Complex plotted(GB_IN(Projection) view, Complex z, GB_IN(Complex) c) {
  return mirrored(view, projected(view, z, c));
}

GB_FN Real squaredDistanceFromView(GB_IN(Projection) view, Complex point) {
  return norm(subtract(point, fromPair(view.center)));
}

// An orbit that passes at a distance d from a view of radius r stands for (r / d)^2 hits nearby.
GB_FN Real nearness(GB_IN(Projection) view, Real worth, Real squaredDistance) {
  Real radii = squaredDistance * Real(view.perRadiusSquared);
  return worth / select(radii > Real(1), radii, Real(1));
}

struct Spot {
  Real column;
  Real row;
};

// The centre is subtracted first, which is exact for the points of a close view.
GB_FN Spot spotOf(GB_IN(Projection) view, Complex point) {
  Complex offset = subtract(point, fromPair(view.center));
  Spot spot;
  spot.column =
      fma(offset.re, Real(view.toColumn.re), fma(offset.im, Real(view.toColumn.im), Real(view.centerColumn)));
  spot.row = fma(offset.re, Real(view.toRow.re), fma(offset.im, Real(view.toRow.im), Real(view.centerRow)));
  return spot;
}

GB_FN Mask isInView(GB_IN(Projection) view, Spot spot) {
  return isInRange(spot.column, Real(view.columns)) && isInRange(spot.row, Real(view.rows));
}

// The other way: the c of a pixel of an escape-time picture.
GB_FN Complex pointOfPixel(GB_IN(EscapeSetup) setup, Real column, Real row) {
  Complex offset = complexOf(column - Real(setup.centerSpot.re),
                             negateIf(setup.flips != 0, Real(setup.centerSpot.im) - row));
  return add(multiply(offset, fromPair(setup.perColumn)), fromPair(setup.center));
}
