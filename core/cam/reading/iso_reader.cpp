#include <limits>
#include <numbers>
#include <set>

#include <fmt/core.h>

#include "base/input_error.h"
#include "base/number_text.h"
#include "base/units.h"
#include "cam/reading/iso_block.h"
#include "cam/reading/readers.h"

namespace spile {
namespace {

// What a first reading learns about jumps, for the second to allow for.
struct Flow {
    int first_branch = std::numeric_limits<int>::max();
    bool jumps_anywhere = false;
    std::set<int> targets{};
    unsigned varied = 0;  // the modes that differ from one place in the program to another
};

class IsoReader {
public:
    IsoReader(Program& program, Flow flow) : program_(program), flow_(std::move(flow)) {}

    Flow read() {
        for (index_ = 0; index_ < static_cast<int>(program_.blocks.size()); ++index_) {
            split_iso(program_.line(index_), line_);
            read_block(parse_iso_block(line_), program_.blocks[index_]);
        }
        close_spline();
        return found_;
    }

private:
    void read_block(const IsoBlock& words, Block& block) {
        block = {
            .offset = block.offset, .states_motion = words.motion.has_value(), .states_plane = words.plane.has_value()};
        record_codes(words);
        const bool is_target = words['N'] != nullptr &&
                               (flow_.jumps_anywhere || flow_.targets.contains(static_cast<int>(words.number('N'))));
        if (is_target) {
            lose_track();
        }
        if (spline_ && interrupts_spline(words)) {
            close_spline();
        }
        const unsigned doubt_before = doubt_;
        const unsigned changed = set_modes(words, block);
        block.modes = modes_;
        block.role = act(words, block);

        const bool reframes = (changed & (state::units | state::distance)) != 0;
        if (block.role == BlockRole::Move && (words.has_other_words || line_.has_comment || reframes)) {
            block.role = BlockRole::MoveWithWords;
        }
        if (line_.optional) {
            doubt_ |= doubt_before | changed | named_axes(words);
        }
        const bool is_own_number = words['O'] != nullptr && !words.is_opaque && !has_begun_;
        has_begun_ = has_begun_ || !line_.words.empty();
        if (words.changes_flow && !is_own_number) {
            found_.first_branch = std::min(found_.first_branch, index_);
            lose_track();
        }
        if (is_target || line_.optional || words.changes_flow || words.is_opaque) {
            block.role = BlockRole::Fixed;
        }
    }

    void record_codes(const IsoBlock& words) {
        for (const Word& word : line_.words) {
            const bool is_code = word.has_number && (word.letter == 'G' || word.letter == 'M');
            if (is_code && seen_codes_.insert(word.code() * 2 + (word.letter == 'M' ? 1 : 0)).second) {
                program_.codes.try_emplace(word.letter + exact_text(word.number), index_ + 1);
            }
            if (word.letter == 'G' && word.code() == 640 && words['P'] != nullptr) {
                program_.codes.try_emplace("G64 P", index_ + 1);
            }
        }
        if (words['T'] != nullptr && !words.is_opaque) {
            program_.tools.insert(words.number('T'));
        }
        if (words.number('S') > 0.0 && !words.is_opaque && !words.takes_axes) {
            program_.spindle_speeds.insert(words.number('S'));
        }
        if (words.spline_code < 0) {
            program_.codes.try_emplace("BSPLINE", index_ + 1);
        }
        found_.jumps_anywhere = found_.jumps_anywhere || words.jumps_anywhere;
        found_.targets.insert(words.jump_targets.begin(), words.jump_targets.end());
    }

    // Control may arrive here from elsewhere, in any state that the program is ever in.
    void lose_track() { doubt_ |= state::position | state::feed | state::motion | flow_.varied; }

    // Returns the parts of the state that changed.
    unsigned set_modes(const IsoBlock& words, Block& block) {
        unsigned changed = (words.starts & ~active_) | (words.ends & active_);
        doubt_ |= words.unsettles | ((changed & ~state::inverse_time) != 0 ? state::position : 0U);
        active_ = (active_ | words.starts) & ~words.ends;
        doubt_ &= ~words.ends;

        const auto set = [&](auto& mode, const auto& stated, unsigned part) {
            if (stated) {
                changed |= mode != *stated || (doubt_ & part) != 0 ? part : 0U;
                mode = *stated;
                doubt_ &= ~part;
            }
        };
        set(modes_.motion, words.motion, state::motion);
        set(modes_.plane, words.plane, state::plane);
        set(modes_.inches, words.inches, state::units);
        set(modes_.relative, words.relative, state::distance);
        set(modes_.absolute_centres, words.absolute_centres, state::centres);
        modes_.feed_per_turn = words.feed_per_turn.value_or(modes_.feed_per_turn);
        modes_.high_speed = words.high_speed.value_or(modes_.high_speed);
        spline_code_ = words.motion ? words.spline_code : spline_code_;

        found_.varied |= changed & ~(states_units_ ? 0U : state::units);
        states_units_ = states_units_ || words.inches.has_value();
        doubt_ |= (changed & state::units) != 0 ? state::feed : 0U;
        if (words['F'] != nullptr) {
            set(feed_, std::optional(words.number('F') * scale()), state::feed);
            block.changes_feed = (changed & state::feed) != 0;
        }
        return changed;
    }

    BlockRole act(const IsoBlock& words, Block& block) {
        const bool is_arc = modes_.motion == Motion::Clockwise || modes_.motion == Motion::Anticlockwise;
        if (words.is_opaque) {
            note_unfollowed(program_, index_, "macros, expressions and unknown codes are not followed");
            doubt_ |= state::position;
            return BlockRole::Fixed;
        }
        if (words.changes_flow && words.has_any("PHL")) {
            note_unfollowed(program_, index_, "subprogram calls and jumps are not followed");
        }
        if (words.takes_axes) {
            return BlockRole::Fixed;
        }
        if (modes_.motion == Motion::Other && (words.motion || words.has_any("XYZR"))) {
            note_unfollowed(program_, index_, "canned cycles, threading and probing are not followed");
            doubt_ |= state::position;
            return BlockRole::Fixed;
        }
        if (modes_.motion == Motion::Spline && (words.motion || words.has_any("XYZK"))) {
            return read_spline_block(words, block);
        }
        if (words.has_any("XYZ") || (is_arc && words.has_any("IJKR"))) {
            return read_move(words, block, is_arc);
        }
        if (words.unsettles != 0 || words.has_other_axes) {
            return BlockRole::Fixed;
        }
        const bool is_bare = line_.words.size() == (words['N'] != nullptr ? 1U : 0U) && !line_.has_comment;
        return is_bare ? BlockRole::Empty : BlockRole::Setting;
    }

    BlockRole read_move(const IsoBlock& words, Block& block, bool is_arc) {
        const auto [u, v, w] = axes_of(modes_.plane);
        const bool is_free = is_free_to_change(words, is_arc ? (1U << u) | (1U << v) : 0U);
        const Vec3 from = at_;
        go_to(words);
        std::optional<Move> move = is_arc ? read_arc(words, from) : line_move(from, at_);
        if (!move) {
            note_unfollowed(program_, index_, "no arc joins these ends about this centre; a line is shown");
            add(line_move(from, at_), block);
            return BlockRole::Fixed;
        }
        move->kind = modes_.motion == Motion::Rapid ? MoveKind::Rapid : move->kind;
        add(*move, block);
        const bool has_stray_words = words.has_any(is_arc ? "P" : "IJKRP");  // turns, a corner's radius or the like
        doubt_ |= has_stray_words ? state::position : 0U;
        return is_free && !has_stray_words ? BlockRole::Move : BlockRole::Fixed;
    }

    std::optional<Move> read_arc(const IsoBlock& words, const Vec3& from) {
        const bool clockwise = modes_.motion == Motion::Clockwise;
        Vec3 centre = from;
        for (int axis = 0; axis < 3; ++axis) {
            if (const Word* word = words["IJK"[axis]]) {
                centre[axis] = (modes_.absolute_centres ? 0.0 : from[axis]) + word->number * scale();
                record_decimals(program_, index_, *word);
            }
        }
        std::optional<Move> arc = words['R'] != nullptr
                                      ? arc_by_radius(from, at_, words.number('R') * scale(), modes_.plane, clockwise)
                                      : arc_by_centre(from, at_, centre, modes_.plane, clockwise);
        if (arc && words.number('P') > 1.0) {
            arc->sweep += std::copysign(2.0 * std::numbers::pi * std::floor(words.number('P') - 1.0), arc->sweep);
        }
        return arc;
    }

    [[nodiscard]] bool interrupts_spline(const IsoBlock& words) const {
        const bool has_words = line_.words.size() > (words['N'] != nullptr ? 1U : 0U);
        const bool restates_bspline = words.spline_code < 0 && !spline_->has_knots;
        const bool continues = spline_->has_knots ? words['K'] != nullptr : words.has_any("XYZF");
        return has_words && (words.is_opaque || (words.motion ? !restates_bspline : !continues));
    }

    BlockRole read_spline_block(const IsoBlock& words, Block& block) {
        const bool is_free = is_free_to_change(words, 0U);
        const Vec3 from = at_;
        const bool knew_start = (doubt_ & named_axes(words)) == 0;
        go_to(words);
        if (spline_code_ == 62) {
            read_g062_block(words, knew_start ? from : at_);
        } else if (spline_code_ < 0) {
            read_bspline_block(words, from);
        } else {
            add(read_bezier(words, from), block);
            return is_free ? BlockRole::Spline : BlockRole::Fixed;
        }
        block.move = static_cast<int>(program_.moves.size());
        if (spline_->is_complete()) {
            close_spline();
        }
        return is_free ? BlockRole::Spline : BlockRole::Fixed;
    }

    void read_g062_block(const IsoBlock& words, const Vec3& from) {
        const FilePlace place{.line = index_ + 1};
        if (words.motion) {
            const double order = words.number('P', 4.0);
            if (order != 2.0 && order != 3.0 && order != 4.0) {
                throw InputError("G06.2's order P is not 2, 3 or 4", "Write the degree plus one", place);
            }
            if (distance(from, at_) > 1e-6) {
                throw InputError("the G06.2 curve does not start where the tool is", "Move to its first point", place);
            }
            spline_ = OpenSpline{.degree = static_cast<int>(order) - 1, .block = index_};
        }
        if (!spline_ || words['K'] == nullptr) {
            throw InputError(spline_ ? "the G06.2 block has no knot K" : "a block after a G06.2 curve has no G code",
                             spline_ ? "Give every block its K" : "State G00 to G03, or G06.2 again", place);
        }
        if (words.motion || words.has_any("XYZ")) {
            if (spline_->knots.size() > spline_->points.size()) {
                close_spline();  // throws, as it is unfinished
            }
            spline_->points.push_back(at_);
            spline_->weights.push_back(words.number('R', 1.0));
        }
        spline_->knots.push_back(words.number('K'));
    }

    void read_bspline_block(const IsoBlock& words, const Vec3& from) {
        if (!spline_) {
            const int degree = words.spline_degree == 2.0 ? 2 : 3;
            spline_ = {.has_knots = false, .degree = degree, .block = index_, .points = {from}, .weights = {1.0}};
        }
        if (at_ != spline_->points.back()) {  // the control drops a repeated point
            if (!words.spline_interval) {
                note_unfollowed(program_, index_,
                                "without PL the control picks a BSPLINE's knots; even ones are shown");
            }
            spline_->points.push_back(at_);
            spline_->weights.push_back(words.spline_weight.value_or(1.0));
            spline_->knots.push_back(words.spline_interval.value_or(1.0));
        }
    }

    Move read_bezier(const IsoBlock& words, const Vec3& from) {
        Vec3 second = from + Vec3{words.number('I'), words.number('J'), 0.0} * scale();
        if (spline_code_ == 51) {
            return bezier_move({from, second, at_});
        }
        if (!words.has_any("IJ") && !program_.moves.empty() && program_.moves.back().curve) {
            second = from * 2.0 - program_.moves.back().curve->points().end()[-2];
        }
        return bezier_move({from, second, at_ + Vec3{words.number('P'), words.number('Q'), 0.0} * scale(), at_});
    }

    void close_spline() {
        if (spline_) {
            Move move = spline_->finished();
            move.block = spline_->block;
            move.feed = feed_;
            program_.moves.push_back(std::move(move));
            spline_.reset();
        }
    }

    static unsigned named_axes(const IsoBlock& words) {
        return (words['X'] != nullptr ? state::x : 0U) | (words['Y'] != nullptr ? state::y : 0U) |
               (words['Z'] != nullptr ? state::z : 0U);
    }

    // A relative move has its shape wherever it starts. An absolute one needs the axes that it uses to be known.
    bool is_free_to_change(const IsoBlock& words, unsigned arc_axes) {
        if (active_ != 0) {
            note_once(program_, index_,
                      (active_ & state::compensation) != 0   ? "cutter compensation is on; the programmed path is used"
                      : (active_ & state::inverse_time) != 0 ? "under G93 each block's feed is its own"
                                                             : "a transformation is on; the programmed path is used");
        }
        if (words.has_other_axes) {
            note_once(program_, index_, "rotary, parallel and extruder axes are not followed");
        }
        if ((doubt_ & ~(state::position | state::feed | state::motion)) != 0) {
            note_once(program_, index_,
                      "after a jump, call or optional block the modes are unsure until they are restated");
        }
        if (!states_units_ && program_.moves.empty()) {
            note_once(program_, index_, "the program has not stated its units; millimetres are assumed");
        }
        const unsigned needed = modes_.relative && !modes_.absolute_centres ? 0U : named_axes(words) | arc_axes;
        const unsigned harmless = state::feed | (state::position & ~needed);
        return (doubt_ & ~harmless) == 0 && active_ == 0 && !words.has_other_axes && words.unsettles == 0;
    }

    void go_to(const IsoBlock& words) {
        for (int axis = 0; axis < 3; ++axis) {
            if (const Word* word = words["XYZ"[axis]]) {
                at_[axis] = (modes_.relative ? at_[axis] : 0.0) + word->number * scale();
                record_decimals(program_, index_, *word);
            }
        }
        if (active_ != 0 || (doubt_ & (state::distance | state::motion | state::units)) != 0) {
            doubt_ |= named_axes(words);
        } else if (!modes_.relative) {
            doubt_ &= ~named_axes(words);
        }
    }

    void add(Move move, Block& block) {
        move.block = index_;
        move.feed = feed_;
        block.move = static_cast<int>(program_.moves.size());
        program_.moves.push_back(std::move(move));
    }

    [[nodiscard]] double scale() const { return modes_.inches ? millimetres_per_inch : 1.0; }

    Program& program_;
    const Flow flow_;
    Flow found_;
    WordLine line_;
    int index_ = 0;
    std::set<int> seen_codes_;

    ModalState modes_;
    Vec3 at_;
    double feed_ = 0.0;
    unsigned active_ = 0;
    unsigned doubt_ = state::position | state::feed | state::motion;
    bool states_units_ = false;
    bool has_begun_ = false;
    int spline_code_ = 0;
    std::optional<OpenSpline> spline_;
};

}  // namespace

void read_iso(Program& program) {
    Flow flow = IsoReader(program, {}).read();
    const bool branches_before_a_move = !program.moves.empty() && flow.first_branch < program.moves.back().block;
    if (branches_before_a_move || flow.jumps_anywhere || !flow.targets.empty()) {
        program.moves.clear();
        IsoReader(program, std::move(flow)).read();
    }
}

}  // namespace spile
