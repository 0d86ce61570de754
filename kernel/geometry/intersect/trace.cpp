#include "geometry/intersect/trace.hpp"

#include "geometry/intersect/section_fit.hpp"

// Each branch is marched from a port of one junction to a port of another. A step is taken only if the direction turns
// little and keeps its orientation against the two normals: the next branch over always has the opposite one, so a
// march cannot stray onto it however close it runs.
namespace brep::detail {
namespace {

constexpr double least_step_cosine = 0.96;
constexpr std::size_t most_march_steps = 20000;

class Tracer {
 public:
  Tracer(const SurfacePair& pair, const TraceRequest& request) : pair_(pair), request_(request) {
    for (std::size_t i = 0; i < request.junctions.size(); ++i) {
      double room = request.size / 24;
      for (const Vec3& other : request.junctions) {
        if (&other != &request.junctions[i]) room = std::min(room, 0.3 * (other - request.junctions[i]).norm());
      }
      const Ports found = ports_at(pair, request.junctions[i], room, request.tolerance);
      radii_.push_back(std::max(found.radius, 4 * request.tolerance));
      for (const Port& port : found.ports)
        doors_.push_back({found.radius > 0 ? port : within_borders(port), i, found.radius});
    }
  }

  std::vector<Branch> run() {
    for (std::size_t i = 0; i < doors_.size(); ++i) {
      if (!doors_[i].used) march_from(i);
    }
    for (const Meeting& seed : request_.seeds) {
      if (!starts_new_loop(seed)) continue;
      for (const double way : {1.0, -1.0}) doors_.push_back({{seed, way * seed.along().normalized()}, std::nullopt});
      march_from(doors_.size() - 2);
      doors_.back().used = true;
    }
    return std::move(branches_);
  }

 private:
  struct Door {
    Port port;
    std::optional<std::size_t> junction;
    double radius = 0;
    bool used = false;    ///< No march need start here.
    bool traced = false;  ///< A branch ends here.
  };

  // A junction on an edge with a gap may lie past the border of a surface, and its section then starts further on.
  Port within_borders(const Port& port) const {
    if (port.meeting.on_both(request_.tolerance)) return port;
    for (double length = request_.widest_gap / 16; length > 0 && length <= 8 * request_.widest_gap; length *= 2) {
      const Vec3 target = port.meeting.point() + length * port.direction;
      const std::optional<Meeting> on = pair_.settle(pair_.at(target, port.meeting), 8 * request_.widest_gap);
      if (!on || !on->on_both(request_.tolerance)) continue;
      if ((on->point() - port.meeting.point()).dot(port.direction) > 0)
        return {*on, port.orientation() * on->along().normalized()};
    }
    return port;
  }

  bool starts_new_loop(const Meeting& seed) const {
    // A loop that is everywhere within the tolerance of a tangency is that tangency.
    if (!is_regular(pair_, seed, request_.tolerance / 32)) return false;
    for (std::size_t i = 0; i < radii_.size(); ++i) {
      if ((request_.junctions[i] - seed.point()).norm() <= radii_[i]) return false;
    }
    if (std::ranges::any_of(marches_, [&](const std::vector<Port>& steps) { return passes(steps, seed); }))
      return false;
    return request_.place(seed) == Place::inside;
  }

  // Whether one of the steps leads through a point of the section.
  bool passes(const std::vector<Port>& steps, const Meeting& point) const {
    for (std::size_t i = 1; i < steps.size(); ++i) {
      const Vec3 chord = steps[i].meeting.point() - steps[i - 1].meeting.point();
      const Vec3 offset = point.point() - steps[i - 1].meeting.point();
      const double fraction = offset.dot(chord) / chord.squaredNorm();
      if (fraction < -0.01 || fraction > 1.01 || (offset - fraction * chord).norm() > 0.1 * chord.norm()) continue;
      if (point.along().dot(chord) * steps[0].orientation() > 0) return true;
    }
    return false;
  }

  // The point of the same branch that is `length` further along the direction.
  std::optional<Port> step(const Port& from, double length, double orientation) const {
    const Vec3 target = from.meeting.point() + length * from.direction;
    const Meeting start = pair_.at(target, from.meeting);
    const std::optional<Meeting> on = pair_.settle_in_plane(start, target, from.direction, 0.2 * length);
    if (!on) return std::nullopt;
    const Port to{*on, orientation * on->along().normalized()};
    const Vec3 chord = (on->point() - from.meeting.point()).normalized();
    // Ends that agree could hide a bend and a bend back between them.
    const Vec3 halfway = 0.5 * (from.meeting.point() + on->point()) + length / 8 * (from.direction - to.direction);
    const Meeting middle = pair_.at(halfway, from.meeting);
    const Vec3 along = middle.along();
    if (orientation * along.dot(chord) < least_step_cosine * along.norm() ||
        std::abs(middle.gap()) > 0.02 * length * along.norm())
      return std::nullopt;
    const bool gentle =
        to.direction.dot(from.direction) >= least_step_cosine && chord.dot(to.direction) >= least_step_cosine;
    return gentle ? std::optional(to) : std::nullopt;
  }

  using Doors = SmallVector<std::pair<double, std::size_t>>;  // With their distances.

  struct Lookout {
    std::optional<std::size_t> arrival;
    bool too_far = false;  ///< A door is ahead, and a shorter step must tell whether it is on this branch.
  };

  // In a crease each sheet has a door, and a section that grazes the crease heads for both.
  std::size_t on_same_sheets(std::size_t found, const Port& near, const Doors& ahead) const {
    const auto likeness = [&](std::size_t i) {
      const Meeting& door = doors_[i].port.meeting;
      return door.first.normal.dot(near.meeting.first.normal) + door.second.normal.dot(near.meeting.second.normal);
    };
    for (const auto& [distance, i] : ahead) {
      const bool is_twin = doors_[i].junction == doors_[found].junction && doors_[i].junction && doors_[i].radius == 0;
      if (is_twin && likeness(i) > likeness(found)) found = i;
    }
    return found;
  }

  Lookout look_ahead(const Port& here, double length, double orientation) const {
    Doors ahead;
    for (std::size_t i = 0; i < doors_.size(); ++i) {
      const Port& door = doors_[i].port;
      const Vec3 offset = door.meeting.point() - here.meeting.point();
      const double distance = offset.dot(here.direction);
      if (distance <= 0 || distance > 1.3 * length || distance < 0.9 * offset.norm()) continue;
      if (door.direction.dot(here.direction) < -0.8 && door.orientation() != orientation)
        ahead.emplace_back(distance, i);
    }
    std::ranges::sort(ahead);
    for (const auto& [distance, i] : ahead) {
      const Meeting& door = doors_[i].port.meeting;
      const std::optional<Port> reached = step(here, distance, orientation);
      const Vec3 point = reached ? reached->meeting.point() : Vec3(here.meeting.point() + distance * here.direction);
      // A door at the border of a free-form surface may be just out of the step's reach.
      if ((point - door.point()).norm() <= 1e-3 * distance + request_.tolerance)
        return {on_same_sheets(i, reached.value_or(here), ahead)};
      if (!reached) return {.too_far = true};
    }
    return {};
  }

  void march_from(std::size_t start) {
    doors_[start].used = true;
    const double orientation = doors_[start].port.orientation();
    std::vector<Port> steps = {doors_[start].port};
    double length = doors_[start].radius > 0 ? doors_[start].radius : request_.size / 16;
    bool entered = false;
    while (steps.size() < most_march_steps && length > request_.tolerance / 4) {
      const Lookout lookout = look_ahead(steps.back(), length, orientation);
      if (lookout.arrival) {
        finish(start, *lookout.arrival, std::move(steps), entered);
        return;
      }
      const std::optional<Port> next = lookout.too_far ? std::nullopt : step(steps.back(), length, orientation);
      if (!next) {
        length /= 2;
        continue;
      }
      const Place place = next->meeting.on_both(request_.tolerance) ? request_.place(next->meeting) : Place::outside;
      if (place == Place::outside) {
        if (!entered) return;
        length /= 4;  // Its door may be behind a bend.
        continue;
      }
      entered = entered || place == Place::inside;
      const double turn = angle_between(next->direction, steps.back().direction);
      length = std::min(length * std::min(2.0, 0.2 / turn), request_.size / 4);
      steps.push_back(*next);
    }
    if (entered || !doors_[start].junction) lose_track(steps.back().meeting.point());
  }

  void finish(std::size_t start, std::size_t end, std::vector<Port> steps, bool entered) {
    const Door& from = doors_[start];
    Door& to = doors_[end];
    steps.push_back({to.port.meeting, -to.port.direction});
    if (!entered && !runs_inside(steps)) return;
    if (to.traced) lose_track(to.port.meeting.point());
    if (from.junction.has_value() != to.junction.has_value()) lose_track(to.port.meeting.point());
    doors_[start].traced = to.traced = to.used = true;
    const auto end_of = [&](const Door& door) {
      return door.junction ? request_.junctions[*door.junction] : door.port.meeting.point();
    };
    const Curve curve =
        fit_section(pair_, {steps, {end_of(from), end_of(to)}, {from.radius > 0, to.radius > 0}}, request_.tolerance);
    branches_.push_back({std::nullopt, {curve, curve.range()}});
    if (from.junction) branches_.back().junctions = {*from.junction, *to.junction};
    marches_.push_back(std::move(steps));
  }

  bool runs_inside(const std::vector<Port>& steps) const {
    const Port& from = steps[(steps.size() - 1) / 2];
    const double distance = (steps[(steps.size() + 1) / 2].meeting.point() - from.meeting.point()).dot(from.direction);
    const std::optional<Port> middle = step(from, 0.47 * distance, steps[0].orientation());
    return middle && request_.place(middle->meeting) == Place::inside;
  }

  const SurfacePair& pair_;
  const TraceRequest& request_;
  std::vector<double> radii_;  // Around each junction, within which its ports account for the section.
  std::vector<Door> doors_;
  std::vector<std::vector<Port>> marches_;
  std::vector<Branch> branches_;
};

}  // namespace

std::vector<Branch> trace_section(const SurfacePair& pair, const TraceRequest& request) {
  return Tracer(pair, request).run();
}

}  // namespace brep::detail
