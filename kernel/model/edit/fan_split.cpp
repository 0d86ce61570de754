#include "model/edit/fan_split.hpp"

#include <algorithm>
#include <brep/core/frame.hpp>
#include <map>

namespace brep::detail::edits {
namespace {

using Way = std::vector<FanCorner>;

class FanSplitter {
 public:
  explicit FanSplitter(const Fan& fan) : fan_(fan) {}

  // The triangulations of the faces from `first` to `last` whose corners all exist.
  const std::vector<Way>& ways(std::size_t first, std::size_t last) {
    const auto [known, is_new] = ways_.try_emplace({first, last});
    std::vector<Way>& found = known->second;
    if (is_new && last == first + 1) found.emplace_back();
    for (std::size_t middle = first + 1; is_new && middle < last; ++middle) {
      const std::optional<Vec3> point = fan_.corner({first, middle, last});
      if (!point) continue;
      for (const Way& before : ways(first, middle)) {
        for (const Way& after : ways(middle, last)) {
          Way& way = found.emplace_back(before);
          way.insert(way.end(), after.begin(), after.end());
          way.push_back({{first, middle, last}, *point});
        }
      }
    }
    return found;
  }

  // The length of a face's new edges, or infinity if its boundary crosses itself as seen along its normal.
  double length_at(const Way& way, std::size_t face) const {
    Way own;
    std::ranges::copy_if(way, std::back_inserter(own),
                         [&](const FanCorner& corner) { return std::ranges::count(corner.faces, face) > 0; });
    std::ranges::sort(own, std::greater(), [&](const FanCorner& corner) {
      std::size_t sum = 0;
      for (const std::size_t other : corner.faces) sum += (other + fan_.count - face) % fan_.count;
      return sum;
    });
    const Frame view(own.front().point, fan_.outward(face, own.front().point));
    std::vector<Vec2> chain = {view.local_direction(fan_.spoke(face, own.front().point)).head<2>()};
    double length = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const double step = i == 0 ? infinity : (own[i].point - own[i - 1].point).norm();
      if (step > fan_.tolerance) chain.emplace_back(view.local(own[i].point).head<2>());
      if (i > 0) length += step;
    }
    chain.emplace_back(view.local(own.back().point + fan_.spoke((face + 1) % fan_.count, own.back().point)).head<2>());
    return crosses_itself(chain) ? infinity : length;
  }

 private:
  bool crosses_itself(const std::vector<Vec2>& chain) const {
    const auto parts = [&](std::size_t side, std::size_t ends) {
      const Vec2 along = (chain[side + 1] - chain[side]).normalized();
      const Interval heights =
          between(cross(along, chain[ends] - chain[side]), cross(along, chain[ends + 1] - chain[side]));
      return heights.low < -fan_.tolerance && heights.high > fan_.tolerance;
    };
    for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
      for (std::size_t j = i + 2; j + 1 < chain.size(); ++j) {
        if (parts(i, j) && parts(j, i)) return true;
      }
    }
    return false;
  }

  const Fan& fan_;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<Way>> ways_;
};

}  // namespace

std::optional<std::vector<FanCorner>> split_fan(const Fan& fan) {
  FanSplitter splitter(fan);
  std::optional<Way> best;
  double least = infinity;
  for (const Way& way : splitter.ways(0, fan.count - 1)) {
    double length = 0;
    for (std::size_t face = 0; face < fan.count && length < least; ++face) length += splitter.length_at(way, face);
    if (length < least) std::tie(best, least) = std::pair(way, length);
  }
  return best;
}

}  // namespace brep::detail::edits
