// The kernels that nvcc has compiled into the program, for cudaLaunchKernel().
#pragma once

#include "kernels/gpu/kernel_choice.h"

namespace gb {

// It takes the job of its task and precision, and interprets any program.
const void* orbitKernel(const KernelChoice& choice);
const void* baselineKernel(int path);
const void* spectrumKernel(const KernelChoice& choice);
const void* walkKernel(bool wide, int path);
const void* deepKernel();
const void* scatterKernel();

// kReadFilm and the like. They take a FilmJob, and the channel as the grid's second index.
const void* filmKernel(int which);
// It takes a PassJob, and the layer as the grid's second index.
const void* passKernel();

}  // namespace gb
