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
  // By its place, so that a cell has the same samples in the next frame's table, and the grain stands still.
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
  sequence.shiftX += cell.passOffset * sequence.strideX;
  sequence.shiftY += cell.passOffset * sequence.strideY;
  return sequence;
}

// A pin is the bits of one c, in the room of a cell, so that its very orbit can be traced again.
GB_FN Cell pinOf(Complex c) {
  Cell pin;
  pin.x = lowWord(c.re);
  pin.y = lowWord(c.im);
  pin.shape = highWord(c.re);
  pin.passOffset = highWord(c.im);
  return pin;
}

GB_FN Complex pinnedPoint(Cell pin) {
  return complexOf(fromWords(pin.x, pin.shape), fromWords(pin.y, pin.passOffset));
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

GB_FN float orbitScore(float worth, float hits, float distinctHits) {
  float bounded = hits < 1.0e6F ? hits : 1.0e6F;
  return worth * bounded * (1.0F + bounded / distinctHits);
}

// Of an orbit that escapes too soon for any channel. Where only long orbits count, hits are too rare to learn
// from, but they lie among the orbits that are nearly long enough.
GB_FN float missScore(float missWorth, int steps) {
  return missWorth * float(steps) * float(sqrt(Real(steps)));
}
