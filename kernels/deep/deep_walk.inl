// The steps of a deep zoom's deltas, for one pixel or for a bundle that shares its waypoint. The includer
// says what a GB_DELTA is, how to get one from a ScaledPair (GB_VALUE), and whether it GB_IS_SCALED.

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
  int first = setup.stepTerms + setup.startTerms + int(anchor) * setup.degree;
  GB_DELTA moved = add(offset, delta);
  GB_DELTA value = GB_VALUE(GB_AT(setup, terms, first + setup.degree - 1).factor);
  GB_DELTA slope = value;
  GB_NO_UNROLL
  for (int k = setup.degree - 1; k > 0; --k) {
    value = multiplyAdd(value, offset, GB_VALUE(GB_AT(setup, terms, first + k - 1).factor));
    slope = multiplyAdd(slope, moved, value);
  }
  return slope;
}

GB_METHOD GB_DELTA pointOf(GB_IN(Waypoint) here, GB_DELTA delta) {
  return add(add(GB_VALUE(GB_AT(setup, anchors, here.anchor).point), GB_VALUE(here.offset)), delta);
}

GB_METHOD GB_DELTA deltaAfter(GB_IN(Waypoint) here, GB_DELTA delta, GB_DELTA deltaC) {
  GB_DELTA offset = GB_VALUE(here.offset);
  if (isSquare()) return multiplyAdd(add(add(offset, offset), delta), delta, deltaC);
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

// Steps and skips for as long as nothing can have happened, and returns the steps. It is kept apart from the
// tests of walk(), so that the deltas stay in registers.
GB_LARGE_METHOD int stride(GB_INOUT(GB_DELTA) kept, GB_IN(GB_DELTA) deltaC, uint first, int mostSteps,
                           GB_INOUT(int) turns) {
  GB_DELTA delta = kept;
  uint waypoint = first;
  uint last = first + uint(mostSteps);
  int turnsLeft = turns;
  Scalar size = greatestOf(sizeOf(delta));
  do {
    uint skip = GB_AT(setup, waypoints, waypoint).firstSkip;
    uint end = skip + GB_AT(setup, waypoints, waypoint).skipCount;
    uint length = 1U;
    for (; skip < end; ++skip) {
      Scalar reach =
          GB_IS_SCALED ? GB_AT(setup, skips, skip).reachExponent : GB_AT(setup, skips, skip).reachNorm;
      if (!(size < reach) || uint(GB_AT(setup, skips, skip).steps) > last - waypoint) break;
      length = uint(GB_AT(setup, skips, skip).steps);
    }
    if (length > 1U) {
      delta = deltaAfter(GB_AT(setup, skips, skip - 1U), delta, deltaC);
      waypoint += length;
    } else {
      if (!GB_IS_SCALED && skip < end && size < GB_AT(setup, skips, skip).calmNorm &&
          last - waypoint >= kShortestSkip)
        length = kShortestSkip;
      GB_NO_UNROLL
      for (; length > 0U; --length) delta = deltaAfter(GB_AT(setup, waypoints, waypoint++), delta, deltaC);
    }
    size = greatestOf(sizeOf(delta));
  } while (--turnsLeft > 0 && waypoint < last && !GB_IS_SCALED &&
           size < GB_AT(setup, waypoints, waypoint).guard && !wantsOtherKind(delta));
  kept = delta;
  turns = turnsLeft;
  return int(waypoint - first);
}

// Goes on until a pixel escapes, needs rebasing or suits the other kind of delta, or until the steps or the
// turns are used up. Returns the steps. deltaC must be 0 if the formula has no c.
GB_METHOD int walk(GB_INOUT(GB_DELTA) delta, GB_IN(GB_DELTA) deltaC, GB_INOUT(uint) waypoint, int mostSteps,
                   GB_INOUT(int) turns) {
  int steps = 0;
  do {
    int length = stride(delta, deltaC, waypoint, mostSteps - steps, turns);
    steps += length;
    waypoint += uint(length);
  } while (steps < mostSteps && turns > 0 && !wantsOtherKind(delta) &&
           allOf(staysWithin(GB_AT(setup, waypoints, waypoint), delta)) &&
           !anyNeedsRebasing(GB_AT(setup, waypoints, waypoint), delta));
  return steps;
}

#undef GB_DELTA
#undef GB_VALUE
#undef GB_IS_SCALED
