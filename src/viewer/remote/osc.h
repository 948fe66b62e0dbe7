// Reads packets of Open Sound Control as changes to a scene. Only what a track could move can be named, so no
// message reaches a file.
#pragma once

#include <span>

#include "scene/slot.h"

namespace gb {

struct RemoteChange {
  std::string address;
  Slot slot;
  Parts value;
  // If only the real or the imaginary part is set. It is then the value's first.
  std::optional<std::size_t> part{};

  // Throws InputError if the scene lacks it.
  void applyTo(Scene& scene) const;
};

struct RemoteProblem {
  std::string address;
  std::string text;
};

struct RemoteNews {
  std::vector<RemoteChange> changes{};
  std::vector<RemoteProblem> problems{};

  // A later change or problem takes the place of an earlier one at its address, so a flood cannot queue up.
  void add(RemoteChange change);
  void add(RemoteProblem problem);
};

// Adds what a message or a bundle asks for. A bundle's time is ignored.
void readOscPacket(std::span<char> packet, RemoteNews& news);

// Makes those of the changes that leave the scene valid, and returns why the others do not.
std::vector<RemoteProblem> applyChanges(std::span<const RemoteChange> changes, Scene& scene);

}  // namespace gb
