#include "deep/critical_points.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

// Durand and Kerner's method, which finds all roots at once.
std::vector<Complex> roughRootsOf(const std::vector<BigComplex>& powers) {
  constexpr int kRounds = 200;
  const BigComplex perLeading = powers.back().reciprocal();
  std::vector<Complex> monic(powers.size());
  std::ranges::transform(powers, monic.begin(),
                         [&](const BigComplex& a) { return (a * perLeading).rounded(); });
  std::vector<Complex> roots(powers.size() - 1);
  const double size = std::exp2((powers.front() * perLeading).log2Size() / static_cast<double>(roots.size()));
  for (std::size_t index = 0; index < roots.size(); ++index)
    roots[index] = std::polar(size, 0.4 + 2.4 * static_cast<double>(index));
  for (int round = 0; round < kRounds; ++round) {
    for (Complex& root : roots) {
      Complex step;
      for (std::size_t k = monic.size(); k-- > 0;) step = step * root + monic[k];
      for (const Complex& other : roots) step /= &other == &root ? 1 : root - other;
      if (std::isfinite(std::abs(step))) root -= step;
    }
  }
  std::erase_if(roots, [](Complex root) { return !std::isfinite(std::abs(root)); });
  return roots;
}

// Schroeder's method, which unlike Newton's stays fast at a multiple root. It stops at the rounding error.
BigComplex refined(BigComplex root, const std::vector<BigComplex>& powers) {
  constexpr int kMostRounds = 24;
  double lastSize = HUGE_VAL;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::vector<BigComplex> local = powersAbout(powers, root, 3);
    const BigComplex bend = local[0] * local[2];
    const BigComplex divisor = local[1] * local[1] - bend - bend;
    if (divisor.isZero()) break;
    const BigComplex step = local[0] * local[1] * divisor.reciprocal();
    if (step.isZero() || step.log2Size() >= lastSize) break;
    lastSize = step.log2Size();
    root -= step;
  }
  return root;
}

}  // namespace

std::vector<BigComplex> criticalPointsOf(const std::vector<BigComplex>& powers) {
  const unsigned bits = powers.front().bits();
  std::vector<BigComplex> points;
  // The slope, without its factors of z.
  std::vector<BigComplex> slope;
  for (std::size_t k = 1; k < powers.size(); ++k) {
    if (!slope.empty() || !powers[k].isZero())
      slope.push_back(powers[k] * BigComplex(static_cast<double>(k), bits));
  }
  if (slope.size() + 1 < powers.size()) points.emplace_back(0, bits);
  if (slope.size() < 2) return points;
  for (const Complex rough : roughRootsOf(slope)) {
    const BigComplex root = refined({rough, bits}, slope);
    const auto isSame = [&](const BigComplex& known) {
      return (root - known).log2Size() < root.log2Size() - 40;
    };
    if (std::ranges::none_of(points, isSame)) points.push_back(root);
  }
  return points;
}

std::vector<BigComplex> powersAbout(std::vector<BigComplex> powers, const BigComplex& point,
                                    std::size_t count) {
  for (std::size_t done = 0; done < count && !point.isZero(); ++done) {
    for (std::size_t k = powers.size() - 1; k > done; --k) powers[k - 1] += powers[k] * point;
  }
  powers.resize(count, BigComplex({}, point.bits()));
  return powers;
}

}  // namespace gb
