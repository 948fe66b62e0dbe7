// A spectrum splits a channel's density into layers, by a value of each point.
#pragma once

#include "kernels/portable.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT int kSpectrumLayers = 8;

GB_CONSTANT int kByNothing = 0;
GB_CONSTANT int kByEscape = 1;
GB_CONSTANT int kByStep = 2;
GB_CONSTANT int kByProgress = 3;
GB_CONSTANT int kByOrigin = 4;
GB_CONSTANT int kBySpeed = 5;
GB_CONSTANT int kByDirection = 6;
GB_CONSTANT int kByTurn = 7;

// A point's place among the layers is its measureOf() times `scale`, plus `offset`.
struct SpectrumScale {
  int by;
  float scale;
  float offset;
  int padding;
};

GB_FN bool needsEscapeTime(GB_IN(SpectrumScale) spectrum) {
  return spectrum.by == kByEscape || spectrum.by == kByProgress;
}
GB_FN bool needsMoves(GB_IN(SpectrumScale) spectrum) { return spectrum.by >= kBySpeed; }
GB_FN bool isSameAlongAnOrbit(GB_IN(SpectrumScale) spectrum) {
  return spectrum.by == kByEscape || spectrum.by == kByOrigin;
}

GB_END_NAMESPACE
