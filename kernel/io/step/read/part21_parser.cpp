#include <algorithm>
#include <charconv>
#include <numeric>

#include "io/file/text.hpp"
#include "io/step/read/part21.hpp"

namespace brep::detail {

class Part21Parser {
 public:
  explicit Part21Parser(Part21& file) : file_(file), at_(file.text_.c_str()), end_(at_ + file.text_.size()) {}

  void parse() {
    skip_blanks();
    if (!rest().starts_with("ISO-10303-21"))
      fail(ErrorCode::bad_file, "it does not start with ISO-10303-21, as STEP does");
    bool is_in_data = false;
    for (skip_blanks(); !rest().starts_with("END-ISO-10303-21"); skip_blanks()) {
      if (is_in_data && *at_ == '#') {
        instance();
        continue;
      }
      if (is_in_data && !rest().starts_with("ENDSEC")) refuse("an entity");
      is_in_data = rest().starts_with("DATA");
      skip_statement();
    }
  }

 private:
  using Kind = StepCell::Kind;

  // Real files nest four deep.
  static constexpr int most_depth = 64;

  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(char c) { return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_'; }

  std::string_view rest() const { return {at_, end_}; }
  std::uint32_t offset() const { return static_cast<std::uint32_t>(at_ - file_.text_.data()); }

  [[noreturn]] void refuse(std::string_view expected) const {
    const std::string place = message("line ", file_.line_at(offset()), number_ ? message(", in #", *number_) : "");
    if (at_ >= end_) fail(ErrorCode::bad_file, "it is cut short at ", place);
    fail(ErrorCode::bad_file, place, ": expected ", expected, ", not \"",
         rest().substr(0, std::min<std::size_t>(20, rest().find('\n'))), '"');
  }

  // The text ends with a zero byte, which no rule takes.
  void skip_blanks() {
    for (;;) {
      while (*at_ == ' ' || *at_ == '\n' || *at_ == '\t') ++at_;
      if (at_[0] != '/' || at_[1] != '*') return;
      at_ += std::min(rest().find("*/", 2), rest().size() - 2) + 2;
    }
  }

  void expect(char sign) {
    skip_blanks();
    if (*at_ != sign) refuse(message('"', sign, '"'));
    ++at_;
  }

  void skip_statement() {
    for (; *at_ != ';'; skip_blanks()) {
      if (at_ >= end_) refuse("");
      *at_ == '\'' ? void(quoted('\'')) : void(++at_);
    }
    ++at_;
  }

  std::uint64_t entity_number() {
    std::uint64_t number = 0;
    const auto [last, error] = std::from_chars(++at_, end_, number);
    if (error != std::errc()) refuse("an entity's number");
    at_ = last;
    return number;
  }

  static StepCell cell_of(Kind kind, std::uint64_t place, std::size_t size = 0) {
    StepCell cell{kind, static_cast<std::uint32_t>(size)};
    cell.place = place;
    return cell;
  }

  // Moves the cells from `first` on off the stack, so that the items of a list lie side by side.
  StepCell gathered(Kind kind, std::size_t first) {
    const StepCell list = cell_of(kind, file_.cells_.size(), stack_.size() - first);
    file_.cells_.insert(file_.cells_.end(), stack_.begin() + static_cast<std::ptrdiff_t>(first), stack_.end());
    stack_.resize(first);
    return list;
  }

  void instance() {
    const std::uint32_t start = offset();
    number_ = entity_number();
    expect('=');
    skip_blanks();
    StepCell content;
    if (*at_ == '(') {
      for (++at_, skip_blanks(); *at_ != ')'; skip_blanks()) stack_.push_back(record(1));
      ++at_;
      content = gathered(Kind::list, 0);
    } else {
      content = record(0);
    }
    expect(';');
    file_.instances_.push_back({*number_, start, content});
    number_.reset();
  }

  // Keywords and enumerations are put in upper case where they stand.
  StepCell word() {
    const std::uint32_t start = offset();
    if (!is_letter(*at_) && *at_ != '!') refuse("a keyword");
    do {
      if (*at_ >= 'a') file_.text_[offset()] -= 'a' - 'A';
      ++at_;
    } while (is_letter(*at_) || is_digit(*at_));
    return cell_of(Kind::word, start, offset() - start);
  }

  StepCell record(int depth) {
    const std::size_t first = stack_.size();
    stack_.push_back(word());
    push_items(depth);
    return gathered(Kind::record, first);
  }

  void push_items(int depth) {
    if (depth > most_depth)
      fail(ErrorCode::limit, "line ", file_.line_at(offset()), ": lists nest over ", most_depth, " deep");
    expect('(');
    skip_blanks();
    for (bool is_first = true; *at_ != ')'; is_first = false, skip_blanks()) {
      if (!is_first) expect(',');
      stack_.push_back(parameter(depth + 1));
    }
    ++at_;
  }

  StepCell quoted(char quote) {
    const std::uint32_t start = offset() + 1;
    do {
      at_ += std::min(rest().find(quote, 1), rest().size());
      expect(quote);
    } while (*at_ == quote);
    return cell_of(Kind::text, start, offset() - 1 - start);
  }

  StepCell parameter(int depth) {
    skip_blanks();
    const char sign = *at_;
    if (sign == '#') return cell_of(Kind::reference, entity_number());
    if (sign == '\'' || sign == '"') return quoted(sign);
    if (sign == '(') {
      const std::size_t first = stack_.size();
      push_items(depth);
      return gathered(Kind::list, first);
    }
    if (sign == '$' || sign == '*') {
      ++at_;
      return {};
    }
    if (sign == '.' && !is_digit(at_[1])) {
      ++at_;
      const StepCell value = word();
      expect('.');
      return value;
    }
    if (is_letter(sign) || sign == '!') return record(depth);
    StepCell cell{Kind::number};
    double value = 0;
    const auto [last, error] = std::from_chars(at_ + (sign == '+' ? 1 : 0), end_, value);
    // A number too small for a double is zero.
    const bool underflows = error == std::errc::result_out_of_range && std::find(at_ + 1, last, '-') != last;
    if ((error != std::errc() && !underflows) || !std::isfinite(value)) refuse("a value");
    at_ = last;
    cell.number = value;
    return cell;
  }

  Part21& file_;
  const char* at_;
  const char* end_;
  std::vector<StepCell> stack_;
  std::optional<std::uint64_t> number_;  // Of the entity that is being read.
};

Part21::Part21(std::string text) : text_(decode_text(std::move(text))) {
  if (text_.size() > most_bytes) fail(ErrorCode::limit, "it has over ", most_bytes >> 20, " MiB");
  constexpr std::size_t bytes_per_cell = 9;
  cells_.reserve(text_.size() / bytes_per_cell);
  try {
    Part21Parser(*this).parse();
  } catch (const Error&) {
    // Line ends mean nothing in STEP, and a few writers put them inside words and numbers.
    for (std::size_t at = 0; (at = text_.find('\n', at)) != std::string::npos; ++at) {
      removed_breaks_.push_back(static_cast<std::uint32_t>(at - removed_breaks_.size()));
    }
    std::erase(text_, '\n');
    cells_.clear();
    instances_.clear();
    Part21Parser(*this).parse();
  }
  index_numbers();
}

void Part21::index_numbers() {
  const auto number_of = [&](std::uint32_t index) { return instances_[index].number; };
  const auto refuse_twice = [&](std::uint32_t index) {
    (*this)[index].refuse(ErrorCode::bad_file, "its number is used twice");
  };
  const std::uint64_t largest = instances_.empty() ? 0 : std::ranges::max(instances_, {}, &Instance::number).number;
  constexpr std::size_t most_spread = 16;
  is_dense_ = largest < most_spread * instances_.size();
  by_number_.assign(is_dense_ ? largest + 1 : size(), size());
  if (is_dense_) {
    for (std::uint32_t index = 0; index < size(); ++index) {
      if (by_number_[number_of(index)] != size()) refuse_twice(index);
      by_number_[number_of(index)] = index;
    }
    return;
  }
  std::iota(by_number_.begin(), by_number_.end(), 0U);
  std::ranges::sort(by_number_, {}, number_of);
  const auto twice = std::ranges::adjacent_find(by_number_, {}, number_of);
  if (twice != by_number_.end()) refuse_twice(std::max(twice[0], twice[1]));
}

std::optional<std::uint32_t> Part21::find(std::uint64_t number) const {
  if (is_dense_)
    return number < by_number_.size() && by_number_[number] != size() ? std::optional(by_number_[number])
                                                                      : std::nullopt;
  const auto found =
      std::ranges::lower_bound(by_number_, number, {}, [&](std::uint32_t i) { return instances_[i].number; });
  return found != by_number_.end() && instances_[*found].number == number ? std::optional(*found) : std::nullopt;
}

std::size_t Part21::line_at(std::size_t offset) const {
  const auto kept = std::ranges::count(std::string_view(text_).substr(0, offset), '\n');
  return static_cast<std::size_t>(1 + kept +
                                  (std::ranges::upper_bound(removed_breaks_, offset) - removed_breaks_.begin()));
}

}  // namespace brep::detail
