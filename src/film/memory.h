// Refuses a picture that cannot be held, before any work is spent on it.
#pragma once

#include <memory>

#include "film/film.h"

namespace gb {

// For each pixel of a Picture, and of the eight-bit copy that some encoders need.
inline constexpr std::uint64_t kPictureBytes = 9;

// Throws InputError unless this much memory can be had for a picture of that size.
void requireMemory(std::uint64_t bytes, ImageSize image);

// These also leave room for the picture that will be made from it, and for `otherBytes`.
void requireRoomBeside(const FilmShape& shape, std::uint64_t otherBytes);
std::shared_ptr<Film> allocateFilm(const FilmShape& shape, std::uint64_t otherBytes);

}  // namespace gb
