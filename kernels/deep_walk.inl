// The steps of a deep zoom's deltas, for one pixel or for a bundle that shares its waypoint. The includer says
// what a GB_DELTA is, how to get one from a ScaledPair (GB_VALUE), and whether it GB_IS_SCALED.

GB_METHOD GB_DELTA sumOfTerms(int first, int end, GB_DELTA z, GB_DELTA deltaC) {
  GB_DELTA sum = GB_VALUE(pairOf(Scalar(0), Scalar(0)));
  GB_NO_UNROLL
  for (int index = first; index < end; ++index) {
    DeepTerm term = GB_AT(setup, terms, index);
    GB_DELTA product = GB_VALUE(term.factor);
    GB_NO_UNROLL
    for (int k = 0; k < term.zPower + term.cPower + term.conjugatePower; ++k) {
      GB_DELTA factor = deltaC;
      if (k < term.conjugatePower) factor = conjugate(deltaC);
      if (k >= term.conjugatePower + term.cPower) factor = z;
      product = multiply(product, factor);
    }
    sum = add(sum, product);
  }
  return sum;
}

// (f(Z + delta) - f(Z)) / delta, by Horner's rule twice, so that nothing cancels.
GB_METHOD GB_DELTA slopeOver(uint anchor, GB_DELTA offset, GB_DELTA delta) {
  uint first = anchor * uint(setup.degree);
  GB_DELTA moved = add(offset, delta);
  GB_DELTA value = GB_VALUE(GB_AT(setup, powers, first + uint(setup.degree) - 1U));
  GB_DELTA slope = value;
  GB_NO_UNROLL
  for (uint k = uint(setup.degree) - 1U; k > 0U; --k) {
    value = multiplyAdd(value, offset, GB_VALUE(GB_AT(setup, powers, first + k - 1U)));
    slope = multiplyAdd(slope, moved, value);
  }
  return slope;
}

GB_METHOD GB_DELTA pointOf(GB_IN(Waypoint) here, GB_DELTA delta) {
  return add(add(GB_VALUE(GB_AT(setup, anchors, here.anchor).point), GB_VALUE(here.offset)), delta);
}

GB_METHOD GB_DELTA deltaAfter(bool isSquare, GB_IN(Waypoint) here, GB_DELTA delta, GB_DELTA deltaC) {
  GB_DELTA offset = GB_VALUE(here.offset);
  if (isSquare) return multiplyAdd(add(add(offset, offset), delta), delta, deltaC);
  GB_DELTA next = multiplyAdd(slopeOver(here.anchor, offset, delta), delta,
                              sumOfTerms(0, setup.stepTerms, pointOf(here, delta), deltaC));
  if (setup.conjugated != 0) return conjugate(next);
  return next;
}

GB_METHOD GB_DELTA imageUnder(GB_IN(LinearMap) map, GB_DELTA x) {
  return mapped(GB_VALUE(map.ofOne), GB_VALUE(map.ofI), x);
}

GB_METHOD GB_DELTA deltaAfter(GB_IN(Skip) skip, GB_DELTA delta, GB_DELTA deltaC) {
  return add(imageUnder(skip.ofDelta, delta), imageUnder(skip.ofDeltaC, deltaC));
}

// |Z + delta|^2 - |Z|^2 against the margin, since the reference may run along the radius, as it does at -2.
GB_METHOD Mask staysWithin(GB_IN(Waypoint) here, GB_DELTA delta) {
  GB_DELTA middle = pointOf(here, scale(delta, Real(0.5)));
  GB_DELTA lessMargin = GB_VALUE(pairOf(-here.margin, here.marginExponent));
  return realSign(multiplyAdd(conjugate(middle), scale(delta, Real(2)), lessMargin)) <= Real(0);
}

// The delta that the same point has as the start of an anchor's orbit.
GB_METHOD GB_DELTA rebasedOn(uint anchor, GB_IN(Waypoint) here, GB_DELTA delta) {
  GB_DELTA fromOwn = add(GB_VALUE(here.offset), delta);
  if (anchor == here.anchor) return fromOwn;
  return add(add(GB_VALUE(GB_AT(setup, anchors, here.anchor).point),
                 negate(GB_VALUE(GB_AT(setup, anchors, anchor).point))),
             fromOwn);
}

// Rebasing sooner would save a few bits of 53, and break up the bundles.
GB_METHOD bool anyNeedsRebasing(GB_IN(Waypoint) here, GB_DELTA delta) {
  GB_NO_UNROLL
  for (uint anchor = 0U; anchor < uint(setup.anchorCount); ++anchor) {
    if (anyOf(isSmaller(rebasedOn(anchor, here, delta), Real(1.0 / 1024), delta))) return true;
  }
  return here.isLast != 0U;
}

// Goes on until a pixel escapes, needs rebasing or suits the other kind of delta, or until the steps or the turns
// are used up. Returns the steps. With `isSquare`, deltaC must be 0 if the formula has no c.
GB_METHOD int walk(bool isSquare, GB_INOUT(GB_DELTA) delta, GB_DELTA deltaC, GB_INOUT(uint) waypoint,
                   int mostSteps, GB_INOUT(int) turns) {
  int steps = 0;
  Real size = sizeOf(delta);
  while (steps < mostSteps && turns > 0) {
    --turns;
    uint skip = GB_AT(setup, waypoints, waypoint).firstSkip;
    uint end = skip + GB_AT(setup, waypoints, waypoint).skipCount;
    int length = 1;
    for (; skip < end; ++skip) {
      Scalar reach = GB_IS_SCALED ? GB_AT(setup, skips, skip).reachExponent : GB_AT(setup, skips, skip).reachNorm;
      if (!allOf(size < Real(reach)) || GB_AT(setup, skips, skip).length > mostSteps - steps) break;
      length = GB_AT(setup, skips, skip).length;
    }
    if (length > 1) {
      delta = deltaAfter(GB_AT(setup, skips, skip - 1U), delta, deltaC);
    } else {
      delta = deltaAfter(isSquare, GB_AT(setup, waypoints, waypoint), delta, deltaC);
    }
    steps += length;
    waypoint += uint(length);
    size = sizeOf(delta);
    if (wantsOtherKind(GB_IS_SCALED, size)) break;
    if (!GB_IS_SCALED && allOf(size < Real(GB_AT(setup, waypoints, waypoint).guard))) continue;
    if (!allOf(staysWithin(GB_AT(setup, waypoints, waypoint), delta)) ||
        anyNeedsRebasing(GB_AT(setup, waypoints, waypoint), delta))
      break;
  }
  return steps;
}

#undef GB_DELTA
#undef GB_VALUE
#undef GB_IS_SCALED
