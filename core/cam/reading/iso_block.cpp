#include "cam/reading/iso_block.h"

#include <initializer_list>

#include "base/lists.h"

namespace spile {
namespace {

// Codes are in tenths throughout: 410 is G41.
struct ModeCodes {
    unsigned mode;
    std::array<int, 4> start;
    int end;
};

constexpr std::array<ModeCodes, 9> mode_codes{{
    {state::compensation, {410, 420, 411, 421}, 400},
    {state::polar, {160}, 150},
    {state::rotation, {680, 682}, 690},
    {state::scaling, {510}, 500},
    {state::mirror, {511}, 501},
    {state::wrapped, {121, 71, 1120}, 131},
    {state::diameter, {70, 960}, 80},
    {state::modal_macro, {660, 661}, 670},
    {state::tool_tip, {434, 435, 2340}, 490},
}};

bool is_among(int code, std::initializer_list<int> codes) {
    return contains(codes, code);
}

bool is_among(const Word& word, std::initializer_list<std::string_view> names) {
    return std::any_of(names.begin(), names.end(), [&word](std::string_view name) { return word.is(name); });
}

// The codes that may stand in a move's block without setting it apart.
bool read_move_code(int code, IsoBlock& block) {
    if (code <= 30 && code % 10 == 0) {
        block.motion = static_cast<Motion>(code / 10);
    } else if (is_among(code, {170, 180, 190})) {
        block.plane = static_cast<ArcPlane>(code / 10 - 17);
    } else if (code == 900 || code == 910) {
        block.relative = code == 910;
    } else if (code == 200 || code == 210) {
        block.inches = code == 200;
    } else if (code == 62) {
        block.motion = Motion::Spline;
        block.spline_code = code;
    } else {
        return false;
    }
    return true;
}

bool read_mode_code(int code, IsoBlock& block) {
    for (const ModeCodes& codes : mode_codes) {
        if (code == codes.end) {
            block.ends |= codes.mode;
            block.unsettles |= code == 490 ? state::z : (code == 150 && block['H'] != nullptr ? state::position : 0U);
            block.takes_axes = block.takes_axes || code == 500 || code == 501;
            return true;
        }
        if (contains(codes.start, code)) {
            block.starts |= codes.mode;
            block.takes_axes = block.takes_axes || (codes.mode & (state::rotation | state::scaling | state::mirror));
            return true;
        }
    }
    return false;
}

void read_g_code(int code, IsoBlock& block) {
    if (read_move_code(code, block)) {
        return;
    }
    block.has_other_words = true;
    if (read_mode_code(code, block)) {
        return;
    }
    if ((code == 50 || code == 51) && block.has_any("IJXY")) {
        block.motion = Motion::Spline;
        block.spline_code = code;
    } else if (code == 50) {
        block.high_speed = block.number('P') != 0.0;
    } else if (is_among(code, {700, 710, 7000, 7100}) && !block.has_any("PQU")) {  // not a lathe's cycle
        block.inches = code == 700 || code == 7000;
    } else if (code == 901 || code == 911) {
        block.absolute_centres = code == 901;
    } else if (is_among(code, {930, 940, 950})) {
        (code == 930 ? block.starts : block.ends) |= state::inverse_time;
        block.feed_per_turn = code == 950;
        block.unsettles |= state::feed;
    } else if (is_among(code, {430, 440})) {
        block.unsettles |= state::z;
    } else if ((code >= 540 && code <= 593) || code == 1540 || (code >= 5050 && code <= 5990)) {
        block.unsettles |= state::position;
    } else if (is_among(code, {100, 280, 281, 300, 301, 431, 520, 530, 920, 921, 922, 923})) {
        block.takes_axes = true;
        block.unsettles |= state::position;
    } else if (code == 40) {
        block.takes_axes = true;
    } else if (is_among(code, {320, 330, 331, 382, 383, 384, 385, 730, 740, 760}) || (code >= 810 && code <= 890)) {
        block.motion = Motion::Other;
    } else if (!is_among(code, {51, 90, 610, 611, 640, 641, 642, 645, 600, 800, 970, 980, 990, 1870})) {
        block.is_opaque = true;
        block.takes_axes = true;
        block.changes_flow = block.changes_flow || code == 650;
        block.unsettles |= state::motion;  // it may be a modal cycle
    }
}

void read_m_code(int code, IsoBlock& block) {
    block.has_other_words = true;
    if (is_among(code, {970, 980, 990, 1980, 960, 170, 20, 300})) {
        block.changes_flow = true;  // what follows an end is a subprogram
    } else if (is_among(code, {0, 10, 60, 600})) {
        block.unsettles |= state::position;
    } else if (code >= 1000 && block.has_any("XYZ")) {  // a printer's settings for each axis
        block.takes_axes = true;
    }
}

void read_keyword(const Word& word, IsoBlock& block) {
    if (word.is("BSPLINE")) {
        block.motion = Motion::Spline;
        block.spline_code = -1;
    } else if (word.has_number && word.is("CR")) {
        block.words['R' - 'A'] = &word;
    } else if (word.has_number && is_among(word, {"SD", "PW", "PL"})) {
        (word.is("SD") ? block.spline_degree : (word.is("PW") ? block.spline_weight : block.spline_interval)) =
            word.number;
    } else if (is_among(word, {"MSG", "SOFT", "BRISK", "FFWON", "FFWOF", "COMPCAD", "COMPOF", "STOPRE", "DIAMOF"})) {
        block.has_other_words = true;
        block.ends |= word.is("DIAMOF") ? state::diameter : 0U;
    } else {
        block.is_opaque = true;
        block.changes_flow = true;  // any name may be a label, a loop or a call
        if (is_among(word, {"GOTO", "GOTOF", "GOTOB", "GOTOC", "REPEAT", "REPEATB"})) {
            block.jumps_anywhere = block.jumps_anywhere || !word.has_number;
            block.jump_targets.push_back(static_cast<int>(word.number));
        } else if (is_among(word, {"ASPLINE", "CSPLINE", "POLY", "CIP", "CT"})) {
            block.motion = Motion::Other;
        }
        block.starts |= is_among(word, {"SCALE", "ASCALE"}) ? state::scaling : 0U;
        block.starts |= is_among(word, {"TRANSMIT", "TRACYL"}) ? state::wrapped : 0U;
        block.starts |= word.is("DIAMON") ? state::diameter : 0U;
        block.starts |= word.is("MCALL") ? state::modal_macro : 0U;
        block.starts |= word.is("TRAORI") ? state::tool_tip : 0U;
        block.ends |= word.is("TRAFOOF") ? state::tool_tip | state::wrapped : 0U;
    }
}

void read_address(const Word& word, IsoBlock& block) {
    const Word*& slot = block.words[word.letter - 'A'];
    block.is_opaque = block.is_opaque || slot != nullptr;
    slot = &word;
    if (std::string_view("ABCUVWE").find(word.letter) != std::string_view::npos) {
        block.has_other_axes = true;
    } else if (std::string_view("DHLOQST").find(word.letter) != std::string_view::npos) {
        block.has_other_words = true;
    }
}

void find_jump_targets(const WordLine& line, IsoBlock& block) {
    for (const char letter : {'P', 'Q', 'H'}) {
        if (block[letter] != nullptr) {
            block.jump_targets.push_back(static_cast<int>(block.number(letter)));
        }
    }
    block.jumps_anywhere =
        block.jumps_anywhere || std::any_of(line.words.begin(), line.words.end(), [](const Word& word) {
            return !word.has_number && (word.letter == 'P' || word.letter == 'H');
        });
}

}  // namespace

IsoBlock parse_iso_block(const WordLine& line) {
    IsoBlock block{.is_opaque = line.has_junk};
    for (const Word& word : line.words) {
        if (word.letter == 0) {
            read_keyword(word, block);
        } else if (!word.has_number) {
            block.is_opaque = true;
            block.changes_flow = block.changes_flow || word.letter == 'G' || word.letter == 'M' || word.letter == 'O';
        } else if (word.letter != 'G' && word.letter != 'M') {
            read_address(word, block);
        }
    }
    for (const Word& word : line.words) {
        if (word.has_number && word.number < 0.0 && (word.letter == 'G' || word.letter == 'M')) {
            block.is_opaque = true;
        } else if (word.has_number && word.letter == 'G') {
            read_g_code(word.code(), block);
        } else if (word.has_number && word.letter == 'M') {
            read_m_code(word.code(), block);
        }
    }
    block.changes_flow = block.changes_flow || block['O'] != nullptr || (block['L'] != nullptr && !block.takes_axes);
    if (block.changes_flow || block.is_opaque) {
        find_jump_targets(line, block);
    }
    return block;
}

}  // namespace spile
