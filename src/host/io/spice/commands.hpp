// What is known to leave the DC answer alone. Any other word is honoured, refused or reported.
#pragma once

#include "host/io/spice/tokens.hpp"

namespace lgrass::detail::spice {

inline constexpr std::string_view kHarmlessCommands =
    ".op .four .fourier .fft .net .print .plot .graph .probe "
    ".probe64 .save "
    ".meas .measure .wave .watch .width .title .backanno .nodeset .ic .savebias .loadbias .protect "
    ".unprotect "
    ".prot .unprot .csparam .endc";

/// They start from the operating point, which is all that is solved.
inline constexpr std::string_view kOtherAnalyses = ".tran .ac .noise .tf .pz .disto .sens";

/// They ask for other operating points than the one as written.
inline constexpr std::string_view kSweeps = ".dc .step";

inline constexpr std::string_view kHonouredCommands =
    ".end .control .include .inc .incl .lib .endl .subckt .ends .param .params .func .model "
    ".global .temp "
    ".opt .opti .option .options";

/// Tolerances, methods, output, and the sizes of devices that we refuse anyway.
inline constexpr std::string_view kHarmlessOptions =
    "abstol reltol vntol chgtol trtol pivtol pivrel gmin gmindc gminsteps srcsteps gminfactor absi "
    "absv absh absvdc "
    "reli relv relh relvdc itl1 itl2 itl3 itl4 itl5 itl6 method maxord xmu klu sparse solver "
    "noopiter noopac "
    "keepopinfo cshunt cshuntintern maxstep delmax dvdt lvltim rmax rmin accurate fast runlvl "
    "converge dcon dcstep "
    "numdgt measdgt ingold post post_version probe list node nomod nopage noacct noinit acct opts "
    "brief nowarn warn "
    "warnlimit maxwarns noecho nomarch norefvalue co width limpts limtim cptime lvlcod filetype "
    "savecurrents "
    "plotwinsize plotreltol plotvntol plotabstol fastaccess topologycheck logopinfo measform "
    "captab csdf psf "
    "artist unwrap interp autostop seed seedinfo num_threads trytocompact badmos3 scale scalm defl "
    "defw defad defas "
    "defpd defps defnrd defnrs tempdep list_file lis_new nopiv";

inline bool is_known_command(std::string_view word) {
  return is_listed(word, kHarmlessCommands) || is_listed(word, kSweeps) ||
         is_listed(word, kOtherAnalyses) || is_listed(word, kHonouredCommands);
}

inline bool is_harmless_in_control(std::string_view command, std::string_view arguments) {
  if (is_listed(command, "set option options")) {
    const auto is_harmless = [](std::string_view word) {
      word = word.substr(0, word.find('='));
      return is_listed(word, kHarmlessOptions) ||
             is_listed(word,
                       "noaskquit nobreak wr_singlescale wr_vecnames appendwrite hcopydevtype "
                       "color0 color1 xbrushwidth");
    };
    const std::vector<std::string_view> words = words_of(arguments);
    return std::all_of(words.begin(), words.end(), is_harmless);
  }
  return starts_with(command, "#") ||
         is_listed(command,
                   "op run print plot asciiplot gnuplot hardcopy echo write wrdata "
                   "save display listing show showmod "
                   "let meas setplot destroy rusage version quit exit");
}

}  // namespace lgrass::detail::spice
