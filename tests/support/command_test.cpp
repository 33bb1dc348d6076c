#include "support/command_test.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace spile::test {

Finished CommandTest::attempt(Words words) const {
    for (std::string& word : words) {
        word = word.starts_with('@') ? folder / word.substr(1) : word;
    }
    words.emplace_back("--json");
    return run_spile(words);
}

void CommandTest::run(const Words& words) {
    const Finished finished = attempt(words);
    EXPECT_EQ(finished.status, 0) << words[0] << ": " << finished.error;
    out = finished.out;
}

void CommandTest::expect_refusal(const Words& words, const std::string& reason) const {
    const Finished finished = attempt(words);
    EXPECT_EQ(finished.status, 2) << words[0];
    EXPECT_THAT(finished.error + finished.out, testing::HasSubstr(reason));
}

double CommandTest::figure(const std::string& key) const {
    return nlohmann::json::parse(out).at(nlohmann::json::json_pointer("/" + key)).get<double>();
}

void expect_nothing_to_repair(const std::string& stl, int parts) {
    const std::string report = run_program({"admesh", stl}).out;
    for (const char* fault : {"Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed",
                              "Facets added", "Facets reversed", "Backwards edges", "Normals fixed"}) {
        EXPECT_THAT(report, testing::ContainsRegex(std::string(fault) + " +: +0\\s"));
    }
    EXPECT_THAT(report, testing::ContainsRegex("Number of parts +: +" + std::to_string(parts) + " "));
}

}  // namespace spile::test
