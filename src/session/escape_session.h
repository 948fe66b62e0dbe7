// Renders escape-time pictures: first the pixels' centres, then each other point of the supersampling grid.
#pragma once

#include "base/pace.h"
#include "develop/escape_colors.h"
#include "session/session.h"

namespace gb {

class EscapeSession final : public Session {
 public:
  EscapeSession(Backend& backend, Checkpoint start, const SessionSetup& setup);

  [[nodiscard]] bool isDone() const override { return escapes_.sweepsDone == sweeps_.size(); }
  [[nodiscard]] Progress progress() const override;

 private:
  bool step(double seconds, const std::stop_token& stop) override;
  [[nodiscard]] std::optional<double> cutsAfter() const override { return INFINITY; }
  void endSweep();
  [[nodiscard]] std::size_t rowsDone() const { return escapes_.sweepsDone * scene().image.rows() + row_; }

  Backend& backend_;
  std::vector<Scene> moments_;
  // Where in the pixels each sweep over the picture lies.
  std::vector<EscapeRows> sweeps_;
  EscapeWork& escapes_;
  // In the sweep that is under way.
  std::size_t row_;
  std::size_t earlierRows_;
  double seconds_ = 0;
  double referenceShare_ = 1;
  Pace pace_;

  // For supersampling only.
  std::optional<EscapeMap> others_;
  std::optional<EscapeColors> colors_;
};

}  // namespace gb
