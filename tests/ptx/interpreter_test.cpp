// The interpreter itself, on PTX that is small enough to count by hand.
#include "ptx/kernel.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

// One warp, with its lane in %r1 and the address of that lane's word in %rd1.
struct Trial {
  ptx::Work run(const std::string& body) {
    const ptx::Module module(R"(.version 9.0
.entry trial(.param .b64 words)
{
  .reg .pred %p<3>; .reg .b32 %r<5>; .reg .b64 %rd<3>;
  mov.u32 %r1, %tid.x; ld.param.u64 %rd2, [words]; mad.wide.u32 %rd1, %r1, 4, %rd2;
)" + body + "\n}\n");
    auto start = reinterpret_cast<std::uintptr_t>(words.data());
    ptx::Card card{.allocations = {{start, start + sizeof words}}};
    return ptx::run(ptx::assemble(module, "trial"), std::as_writable_bytes(std::span(&start, 1)), {1, 1, 32},
                    card);
  }

  alignas(32) std::array<std::uint32_t, 32> words{};
};

TEST(PtxInterpreter, LanesLeaveALoopOneByOneAndMeetAfterIt) {
  Trial trial;
  const ptx::Work work = trial.run(R"(
    mov.u32 %r2, 0; mov.u32 %r3, 0;
  again: add.s32 %r2, %r2, %r3; add.s32 %r3, %r3, 1; setp.le.s32 %p1, %r3, %r1; @%p1 bra again;
    bar.warp.sync -1; st.global.u32 [%rd1], %r2;)");
  for (std::uint32_t lane = 0; lane < 32; ++lane) EXPECT_EQ(trial.words.at(lane), lane * (lane + 1) / 2);
  EXPECT_EQ(work.slots, 1 + 32 * 4 + 2);
}

TEST(PtxInterpreter, ConvertsTheLowHalfOfAWideRegister) {
  Trial trial;
  trial.run("cvt.u64.u32 %rd2, %r1; cvt.s64.s32 %rd2, %rd2; st.global.u32 [%rd1], %rd2;");
  for (std::uint32_t lane = 0; lane < 32; ++lane) EXPECT_EQ(trial.words.at(lane), lane);
}

TEST(PtxInterpreter, AtomicsShareASectorUnlessTheyShareAWord) {
  EXPECT_EQ(Trial().run("atom.global.add.u32 %r2, [%rd1], 1;").atomicSectors, 4);
  EXPECT_EQ(Trial().run("atom.global.add.u32 %r2, [%rd2], 1;").atomicSectors, 32);
}

TEST(PtxInterpreter, RefusesWhatACardWouldPunish) {
  const auto faultOf = [](const char* body) { return errorOf<ptx::Fault>([&] { Trial().run(body); }); };
  EXPECT_THAT(faultOf("st.global.u32 [%rd1+4], 1;"), HasSubstr("not the kernel's"));
  EXPECT_THAT(faultOf("ld.global.u32 %r2, [%rd2+2];"), HasSubstr("misaligned"));
  EXPECT_THAT(faultOf("setp.eq.s32 %p1, %r1, 7; @%p1 bra end; vote.sync.ballot.b32 %r2, %p1, -1; end:"),
              HasSubstr("only some lanes"));
  EXPECT_THAT(faultOf("sin.approx.f32 %r2, %r1;"), HasSubstr("lacks the instruction sin.approx.f32"));
}

}  // namespace
}  // namespace gb::test
