#include <fmt/core.h>

#include "base/input_error.h"
#include "base/number_text.h"
#include "base/units.h"
#include "cam/reading/readers.h"

namespace spile {
namespace {

constexpr unsigned all_axes = 7U;

// The words of a move, after the one that names its kind.
struct KlartextMove {
    Vec3 end{};
    unsigned absolute_axes = 0;
    bool has_increments = false;
    std::array<Vec3, 3> coefficients{};  // K1 to K3
    double radius = 0.0;
    bool clockwise = false;
    bool rapid = false;
    bool has_other_words = false;
    bool is_understood = true;
};

class KlartextReader {
public:
    explicit KlartextReader(Program& program) : program_(program) {}

    void read() {
        const int count = static_cast<int>(program_.blocks.size());
        for (index_ = 0; index_ < count;) {
            int last = index_;
            while (last + 1 < count && program_.line(last).ends_with('~')) {
                ++last;
            }
            const std::size_t start = program_.blocks[index_].offset;
            const std::size_t end = program_.blocks[last].offset + program_.line(last).size();
            split_klartext(std::string_view(program_.text).substr(start, end - start), line_);

            record_codes();
            Block& block = program_.blocks[index_];
            block.role = read_block(block);
            block.modes = modes_;
            if (line_.optional) {
                unknown_axes_ = all_axes;
                feed_is_known_ = false;
            }
            if (line_.optional || (last > index_ && block.role != BlockRole::Spline)) {
                block.role = BlockRole::Fixed;
            }
            for (++index_; index_ <= last; ++index_) {
                program_.blocks[index_].modes = modes_;
                program_.blocks[index_].role = block.role;
                program_.blocks[index_].move = block.role == BlockRole::Spline ? block.move : -1;
            }
        }
    }

private:
    void record_codes() {
        const bool calls_tool = says("TOOL") && says("CALL");
        for (const Word& word : line_.words) {
            if (word.letter == 'M' && word.has_number) {
                program_.codes.try_emplace("M" + exact_text(word.number), index_ + 1);
            } else if (calls_tool && word.letter == 'S' && word.has_number) {
                program_.spindle_speeds.insert(word.number);
            } else if (calls_tool && word.is("CALL")) {
                std::string_view rest = program_.line(index_);
                rest.remove_prefix(std::min(rest.find("CALL") + 5, rest.size()));
                if (const std::optional<double> tool = parse_number(rest.substr(0, rest.find(' ')))) {
                    program_.tools.insert(*tool);
                }
            }
        }
    }

    BlockRole read_block(Block& block) {
        if (line_.words.empty()) {
            return line_.has_comment ? BlockRole::Setting : (line_.has_junk ? BlockRole::Fixed : BlockRole::Empty);
        }
        const Word& first = line_.words.front();
        if (first.is("L") || first.is("C") || first.is("CR") || first.is("SPL") || first.is("CC")) {
            return read_move(block);
        }
        if (first.is("BEGIN")) {
            modes_.inches = says("INCH");
        }
        if (first.is("BEGIN") || first.is("END") || first.is("BLK") || first.letter == 'M') {
            return BlockRole::Setting;
        }
        unknown_axes_ = all_axes;
        feed_is_known_ = false;
        const bool tilts_tool = first.is("TOOL") && says("CALL") && (says("X") || says("Y"));
        is_transformed_ = is_transformed_ || tilts_tool || says("SCALING") || says("MASSFAKTOR") || says("TCPM");
        if (!first.is("TOOL") && !(first.is("CYCL") && says("DEF"))) {
            note_unfollowed(program_, index_, "labels, cycles, parameters and other path functions are not followed");
            is_compensated_ = says("RL") || says("RR") || (is_compensated_ && !first.is("DEP"));
        }
        return BlockRole::Fixed;
    }

    BlockRole read_move(Block& block) {
        const Word& kind = line_.words.front();
        const bool was_compensated = is_compensated_;
        KlartextMove words{.end = at_, .is_understood = !line_.has_junk};
        for (std::size_t i = 1; i < line_.words.size(); ++i) {
            read_word(line_.words[i], words, block);
        }
        if (!words.is_understood) {
            note_unfollowed(program_, index_, "parameters, machine coordinates and rotary axes are not followed");
            unknown_axes_ = all_axes;
            return BlockRole::Fixed;
        }
        if (kind.is("CC")) {
            program_.codes.try_emplace("CC", index_ + 1);
            centre_ = words.end;
            return BlockRole::Fixed;
        }
        const unsigned needed = words.absolute_axes | (kind.is("L") ? 0U : 3U);
        if (kind.is("L") && words.absolute_axes == 0 && !words.has_increments) {
            return BlockRole::Fixed;
        }
        const std::optional<Move> move = make_move(kind, words);
        if (!move) {
            note_unfollowed(program_, index_, "no arc joins these ends about this centre; a line is shown");
        }
        block.move = static_cast<int>(program_.moves.size());
        block.states_motion = true;
        program_.moves.push_back(move.value_or(line_move(at_, words.end)));
        program_.moves.back().block = index_;
        program_.moves.back().feed = feed_;
        at_ = words.end;

        // An arc stays as it is, since it leans on a centre that another block set.
        const bool is_free = (unknown_axes_ & needed) == 0 && !words.has_increments && !was_compensated &&
                             !is_compensated_ && !is_transformed_ && move && move->kind != MoveKind::Arc;
        unknown_axes_ = is_compensated_ ? all_axes : unknown_axes_ & ~words.absolute_axes;
        if (is_compensated_) {
            note_once(program_, index_, "cutter compensation is on; the programmed path is used");
        }
        if (!is_free) {
            return BlockRole::Fixed;
        }
        const bool has_words = words.has_other_words || line_.has_comment;
        return kind.is("SPL") ? BlockRole::Spline : (has_words ? BlockRole::MoveWithWords : BlockRole::Move);
    }

    void read_word(const Word& word, KlartextMove& words, Block& block) {
        const int axis = static_cast<int>(std::string_view("XYZ").find(word.name.back()));
        if (word.has_number && axis >= 0) {
            if (word.letter != 0) {
                words.end[axis] = word.number * scale();
                words.absolute_axes |= 1U << axis;
                program_.decimals = std::max(program_.decimals, word.decimals);
            } else if (word.name.size() == 2 && word.name[0] == 'I') {
                words.end[axis] += word.number * scale();
                words.has_increments = true;
            } else if (word.name.size() == 3 && word.name[1] >= '1' && word.name[1] <= '3') {
                words.coefficients[word.name[1] - '1'][axis] = word.number * scale();
            } else {
                words.is_understood = false;
            }
        } else if (word.is("FMAX") || word.is("MAX") || (word.letter == 'F' && says("MAX"))) {
            words.rapid = true;
        } else if (word.letter == 'F' && word.has_number) {
            const double feed = word.number * (modes_.inches ? millimetres_per_inch / 10.0 : 1.0);
            block.changes_feed = feed != feed_ || !feed_is_known_;
            feed_ = feed;
            feed_is_known_ = true;
        } else if (word.is("RL") || word.is("RR") || word.text == "R0") {
            is_compensated_ = word.letter == 0;
        } else if (word.letter == 'R' && word.has_number) {
            words.radius = word.number * scale();
        } else if (word.is("DR")) {
            words.clockwise = word.text.ends_with('-');
        } else if (word.letter == 'M' && word.number != 91.0 && word.number != 92.0) {
            words.has_other_words = words.has_other_words || word.has_number;
            is_transformed_ = is_transformed_ || word.number == 89.0 || word.number == 128.0;
        } else {
            words.is_understood = false;
        }
    }

    std::optional<Move> make_move(const Word& kind, const KlartextMove& words) {
        if (kind.is("C")) {
            return arc_by_centre(at_, words.end, centre_, ArcPlane::XY, words.clockwise);
        }
        if (kind.is("CR")) {
            return arc_by_radius(at_, words.end, words.radius, ArcPlane::XY, words.clockwise);
        }
        if (kind.is("L")) {
            return Move{.kind = words.rapid ? MoveKind::Rapid : MoveKind::Line, .from = at_, .to = words.end};
        }
        // P(t) = K3 t^3 + K2 t^2 + K1 t + end, with t running from 1 to 0.
        const auto& [k1, k2, k3] = words.coefficients;
        const Vec3 start = words.end + k1 + k2 + k3;
        if ((unknown_axes_ & words.absolute_axes) == 0 && distance(start, at_) > 0.001 + 1e-9) {
            throw InputError(fmt::format("the spline starts {} mm from the tool", rounded_text(distance(start, at_))),
                             "Make its coefficients add up to the previous end point", {.line = index_ + 1});
        }
        const Vec3 from = distance(start, at_) < 1e-9 ? at_ : start;
        return bezier_move({from, words.end + (k1 * 2.0 + k2) / 3.0, words.end + k1 / 3.0, words.end});
    }

    [[nodiscard]] bool says(std::string_view name) const {
        return std::any_of(line_.words.begin(), line_.words.end(), [name](const Word& word) { return word.is(name); });
    }

    [[nodiscard]] double scale() const { return modes_.inches ? millimetres_per_inch : 1.0; }

    Program& program_;
    WordLine line_;
    int index_ = 0;
    ModalState modes_;
    Vec3 at_;
    Vec3 centre_;
    double feed_ = 0.0;
    bool feed_is_known_ = false;
    unsigned unknown_axes_ = all_axes;
    bool is_compensated_ = false;
    bool is_transformed_ = false;
};

}  // namespace

void read_klartext(Program& program) {
    KlartextReader(program).read();
}

}  // namespace spile
