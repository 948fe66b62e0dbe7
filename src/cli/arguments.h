// The command line, parsed. Mistakes throw InputError.
#pragma once

#include <optional>

#include "base/udp_socket.h"
#include "devices/choose.h"
#include "recording/recording.h"
#include "scene_io/scene_edits.h"
#include "scene_io/scene_file.h"
#include "still/completion.h"

namespace gb {

struct Arguments {
  // Empty if help or the version has been printed and nothing is left to do.
  std::string command;
  std::optional<std::string> scene;
  // For merge.
  std::vector<Path> checkpoints;
  std::vector<SceneEdit> edits;
  std::optional<double> time;
  std::vector<Path> outputs;
  // Holds no sample count: that comes through the scene.
  Limits limits;
  BackendRequest backend;
  Communicator* ranks = &soloCommunicator();
  std::optional<FrameRange> frames;
  std::optional<std::string> link;
  std::optional<SocketAddress> osc;
  // The first screen is 0.
  std::optional<std::size_t> stage;
  double checkpointSeconds = 60;
  int depth = 8;
  bool fits = false;
  bool resume = false;
  bool quiet = false;
  bool verbose = false;
  bool json = false;
  bool check = false;
  bool viewer = false;
  bool deep = false;
  bool close = false;
};

Arguments parseArguments(std::vector<std::string> words, Arguments defaults);

}  // namespace gb
