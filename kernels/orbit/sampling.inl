// Where a cell's samples lie, and how an orbit is scored for the sampler. For scalars only.

GB_FN uint mixBits(uint bits) {
  bits = (bits ^ (bits >> 16U)) * 0x7feb352dU;
  bits = (bits ^ (bits >> 15U)) * 0x846ca68bU;
  return bits ^ (bits >> 16U);
}

// (firstCell + slot * cellStride) % tableSize, within 32 bits for tables below 2^21 cells.
GB_FN uint cellOfSlot(GB_IN(Batch) batch, uint slot) {
  if (batch.cellStride == 1U && batch.firstCell == 0U) return slot;
  uint high = (slot >> 10U) * batch.cellStride % batch.tableSize;
  return ((high << 10U) % batch.tableSize + (slot & 1023U) * batch.cellStride + batch.firstCell) %
         batch.tableSize;
}

// The sequence of one cell's samples.
struct CellSequence {
  Complex center;
  // The cell's sides, over 2^32.
  Complex unit;
  uint shiftX;
  uint shiftY;
  uint strideX;
  uint strideY;
};

// 2^-32.
GB_FN Real perWord() { return Real(GB_EXACT(2.3283064365386962890625e-10)); }

// Equal steps around a torus. A random shift makes every point uniform in the cell, and one of four
// orientations keeps neighbouring cells from forming a pattern.
GB_FN CellSequence sequenceOf(GB_IN(SampledRegion) region, GB_IN(Batch) batch, uint cellIndex, Cell cell) {
  Complex word = scale(fromPair(region.size), perWord());
  CellSequence sequence;
  sequence.center = add(fromPair(region.corner), complexOf(Real(cell.x) * word.re, Real(cell.y) * word.im));
  sequence.unit = complexOf(word.re * powerOfTwo(-Real(halvingsAcross(cell))),
                            word.im * powerOfTwo(-Real(halvingsUp(cell))));
  // By its place, so that a cell has the same samples in the next frame's table, and the noise stands still.
  uint mixed = mixBits(cell.x + (batch.random != 0 ? cellIndex : 0U) + mixBits(cell.y ^ batch.seedLow));
  sequence.shiftX = mixBits(mixed + batch.seedHigh);
  sequence.shiftY = mixBits(sequence.shiftX ^ mixed);
  // A search chose these two pairs of steps. They spread any number of points evenly, and between them the
  // odd points alone are always about equally uneven, which the noise estimate relies on.
  uint longer = (mixed & 4U) != 0U ? 0xa5e4504dU : 0xc54702f3U;
  uint shorter = (mixed & 4U) != 0U ? 0x3a90cdbdU : 0x5b2279bbU;
  bool swapped = (mixed & 1U) != 0U;
  sequence.strideX = swapped ? shorter : longer;
  sequence.strideY = swapped ? longer : shorter;
  if ((mixed & 2U) != 0U) sequence.strideX = 0U - sequence.strideX;
  return sequence;
}

GB_FN Complex sampleOf(GB_IN(CellSequence) sequence, uint pass, bool random) {
  uint x = sequence.shiftX + pass * sequence.strideX;
  uint y = sequence.shiftY + pass * sequence.strideY;
  if (random) {
    x = mixBits(mixBits(x) + y);
    y = mixBits(mixBits(y) + x);
  }
  return add(sequence.center, complexOf(Real(int(x)) * sequence.unit.re, Real(int(y)) * sequence.unit.im));
}

// How much one hit of an orbit adds to the noise. Short orbits move smoothly with c, so even spreading
// cancels most of their noise.
GB_FN float hitWorth(float planeWorth, int steps) {
  return planeWorth * float(steps) / (float(steps) + 20.0F);
}

GB_FN float orbitScore(float worth, float hits, float distinctHits, float mostHits) {
  float bounded = hits < mostHits ? hits : mostHits;
  return worth * bounded * (1.0F + bounded / distinctHits);
}

// Of an orbit that escapes too soon for any channel. Where only long orbits count, hits are too rare to learn
// from, but they lie among the orbits that are nearly long enough.
GB_FN float missScore(float missWorth, int steps) {
  return missWorth * float(steps) * float(sqrt(Real(steps)));
}

GB_FN Real shareOfWord(uint word) { return Real(int(word >> 8U)) * Real(5.9604644775390625e-8); }

// At each move, a group of walkers deals out the next points of Sobol's sequence, in a shuffled order. One
// walker's aims are then as good as independent, which Metropolis's rule needs, while all together cover the
// box evenly, with less than Poisson's noise.
struct Deal {
  uint shuffle;
  uint firstPoint;
  uint scrambleX;
  uint scrambleY;
  uint mask;
  uint mixShift;
  // In 512ths of the box, or 0 for a move that aims at all of it.
  uint longestReach;
};

GB_FN uint reversedBits(uint bits) {
  bits = (bits >> 1U & 0x55555555U) | (bits & 0x55555555U) << 1U;
  bits = (bits >> 2U & 0x33333333U) | (bits & 0x33333333U) << 2U;
  bits = (bits >> 4U & 0x0f0f0f0fU) | (bits & 0x0f0f0f0fU) << 4U;
  bits = (bits >> 8U & 0x00ff00ffU) | (bits & 0x00ff00ffU) << 8U;
  return bits >> 16U | bits << 16U;
}

// Sobol's two coordinates are the index and this, each bit-reversed. This is Pascal's triangle modulo 2.
GB_FN uint secondSobolBits(uint index) {
  index ^= index >> 1U & 0x55555555U;
  index ^= index >> 2U & 0x33333333U;
  index ^= index >> 4U & 0x0f0f0f0fU;
  index ^= index >> 8U & 0x00ff00ffU;
  return index ^ index >> 16U;
}

// Owen's scrambling, which leaves no pattern in the points, and keeps them even: each bit is flipped by a
// hash of those before it. Sums, odd factors and xors with even multiples all carry only upwards. It runs
// from -1 to 1.
GB_FN Real scrambledCoordinate(uint backwardBits, uint seed) {
  uint bits = backwardBits + seed;
  bits ^= bits * 0x7feb352cU;
  bits = bits * (seed >> 14U | 1U) + (seed >> 7U);
  bits ^= bits * 0x846ca68aU;
  bits ^= bits * 0x9e3779b6U;
  return Real(int(reversedBits(bits))) * (perWord() + perWord());
}

GB_FN Deal dealOf(GB_IN(WalkStage) stage, uint number, uint move) {
  uint ofHalf = mixBits(stage.seed + (number < stage.halfCount ? 0U : 1U));
  uint group = number >> stage.groupShift;
  Deal deal;
  deal.shuffle = mixBits(mixBits(ofHalf + group) + move);
  deal.firstPoint = (group * stage.allMoves + move) << stage.groupShift;
  deal.scrambleX = ofHalf;
  deal.scrambleY = mixBits(ofHalf);
  deal.mask = (1U << stage.groupShift) - 1U;
  deal.mixShift = stage.groupShift / 2U;
  // Short moves come at even intervals, so that no walker is stuck for long.
  deal.longestReach =
      shareOfWord(mixBits(ofHalf ^ group) + move * 0x9e3779b9U) < Real(stage.shortShare) ? 256U : 0U;
  return deal;
}

GB_FN Dice diceOf(Deal deal, uint number) {
  // Each of these steps maps the group's places one to one.
  uint place = ((number + deal.shuffle) * (deal.shuffle >> 12U | 1U)) & deal.mask;
  place = ((place ^ place >> deal.mixShift) * 0x2c9277b5U + (deal.shuffle >> 20U)) & deal.mask;
  uint own = mixBits(deal.shuffle ^ number * 0x9e3779b9U);
  uint point = deal.firstPoint + place;
  Dice dice;
  dice.aim = complexOf(scrambledCoordinate(point, deal.scrambleX),
                       scrambledCoordinate(secondSobolBits(point), deal.scrambleY));
  dice.reach = Real(int(deal.longestReach >> (own & 7U))) * Real(0.001953125);
  dice.steadying = Real(int((own >> 3U & 3U) * (own >> 3U & 3U))) * Real(0.25);
  dice.chance = shareOfWord(own);
  return dice;
}

// A survey's sample for that move, and its weight.
GB_FN Complex drawOf(GB_IN(SampledRegion) region, GB_IN(WalkStage) stage, uint number, uint move, Cell cell) {
  Batch batch;
  batch.seedLow = stage.seed;
  batch.seedHigh = number;
  batch.random = 0;
  return sampleOf(sequenceOf(region, batch, 0U, cell), move, false);
}
GB_FN Real drawWeightOf(GB_IN(WalkStage) stage, Cell cell) {
  return Real(stage.drawWeight) * powerOfTwo(Real(int(cell.weightShift)));
}

// Added before a walker's counts are rounded down, which keeps their mean.
GB_FN Real ditherOf(uint seed, uint number) { return shareOfWord(mixBits(mixBits(number) ^ seed)); }

// From 0 to 1, and as good as independent of the point. For layerAt().
GB_FN Real ditherAt(Complex point) {
  return shareOfWord(foldedBits(point.re) * 0x9e3779b9U + foldedBits(point.im) * 0x846ca68bU);
}
