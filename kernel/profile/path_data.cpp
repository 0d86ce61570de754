// The grammar of the `d` attribute of an SVG path.
#include <brep/profile/path.hpp>
#include <charconv>
#include <cmath>

#include "core/message.hpp"
#include "profile/subpath.hpp"

namespace brep {
using namespace detail;

namespace {

class PathDataParser {
 public:
  explicit PathDataParser(std::string_view data) : data_(data) {}

  std::vector<Subpath> parse() {
    char command = 0;
    while (skip_separators()) {
      const char next = data_[at_];
      if (std::string_view("MmZzLlHhVvCcSsQqTtAa").find(next) != std::string_view::npos) {
        if (command == 0 && next != 'M' && next != 'm') refuse("\"M\"");
        command = next;
        ++at_;
      } else if (command == 0 || command == 'Z' || command == 'z') {
        refuse(command == 0 ? "\"M\"" : "a command");
      } else if (command == 'M' || command == 'm') {
        command = command == 'M' ? 'L' : 'l';
      }
      relative_ = command >= 'a';
      step(relative_ ? static_cast<char>(command - 'a' + 'A') : command);
    }
    return std::move(paths_);
  }

 private:
  [[noreturn]] void refuse(std::string_view expected) const {
    constexpr std::size_t shown = 12;
    if (at_ >= data_.size()) fail(ErrorCode::invalid_argument, "path data: it ends where ", expected, " should follow");
    fail(ErrorCode::invalid_argument, "path data: expected ", expected, " at character ", at_ + 1, ", not \"",
         data_.substr(at_, shown), '"');
  }

  bool skip_separators() {
    at_ = std::min(data_.find_first_not_of(" \t\r\n\f,", at_), data_.size());
    return at_ < data_.size();
  }

  double number() {
    if (!skip_separators()) refuse("a number");
    double value = 0;
    if (data_.substr(at_).starts_with("+-")) refuse("a number");
    const char* first = data_.data() + at_ + (data_[at_] == '+' ? 1 : 0);
    const auto [last, error] = std::from_chars(first, data_.data() + data_.size(), value);
    if (error != std::errc() || !std::isfinite(value)) refuse("a number");
    at_ = static_cast<std::size_t>(last - data_.data());
    return value;
  }

  bool flag() {
    if (!skip_separators() || (data_[at_] != '0' && data_[at_] != '1')) refuse("a flag, 0 or 1,");
    return data_[at_++] == '1';
  }

  double coordinate(int axis) { return number() + (relative_ ? current_[axis] : 0); }

  Vec2 point() {
    const double x = coordinate(0);
    return {x, coordinate(1)};
  }

  // The open subpath. After "Z" a new one starts at the same place.
  Path& path() {
    if (!is_open_) paths_.push_back({Path(current_)});
    is_open_ = true;
    return paths_.back().path;
  }

  // The first control point of "S" and "T": the mirror image of the last one, if that was of the same family.
  Vec2 mirrored_control(std::string_view family) const {
    return family.find(previous_) == std::string_view::npos ? current_ : Vec2(2 * current_ - control_);
  }

  void arc() {
    const double radius_x = std::abs(number());
    const double radius_y = std::abs(number());
    const Angle rotation = degrees(number());
    const ArcSize size = flag() ? ArcSize::major : ArcSize::minor;
    const Turn turn = flag() ? Turn::counter_clockwise : Turn::clockwise;
    const Vec2 end = point();
    if (end == current_) return;
    if (radius_x == 0 || radius_y == 0) {
      path().line_to(end);
    } else {
      path().elliptic_arc_to(end, {radius_x, radius_y}, rotation, turn, size);
    }
  }

  void step(char command) {
    if (command == 'M') {
      current_ = point();
      is_open_ = false;
    } else if (command == 'Z') {
      if (is_open_ || previous_ == 'M') {
        current_ = path().close().start();
        paths_.back().is_closed = true;
      }
      is_open_ = false;
    } else if (command == 'L') {
      path().line_to(point());
    } else if (command == 'H') {
      path().line_to({coordinate(0), current_.y()});
    } else if (command == 'V') {
      path().line_to({current_.x(), coordinate(1)});
    } else if (command == 'C' || command == 'S') {
      const Vec2 first = command == 'C' ? point() : mirrored_control("CS");
      control_ = point();
      path().cubic_to(first, control_, point());
    } else if (command == 'Q' || command == 'T') {
      control_ = command == 'Q' ? point() : mirrored_control("QT");
      path().quadratic_to(control_, point());
    } else {
      arc();
    }
    if (is_open_) current_ = paths_.back().path.end();
    previous_ = command;
  }

  std::string_view data_;
  std::size_t at_ = 0;
  std::vector<Subpath> paths_;
  Vec2 current_{0, 0};
  Vec2 control_{0, 0};
  char previous_ = 'M';
  bool relative_ = false;
  bool is_open_ = false;
};

}  // namespace

std::vector<Subpath> detail::parse_subpaths(std::string_view data) { return PathDataParser(data).parse(); }

std::vector<Path> parse_path_data(std::string_view data) {
  std::vector<Path> paths;
  for (Subpath& subpath : parse_subpaths(data)) {
    if (!subpath.path.segments().empty()) paths.push_back(std::move(subpath.path));
  }
  return paths;
}

}  // namespace brep
