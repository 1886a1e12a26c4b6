/** `cexplore completion`: a script that teaches a shell the commands and their options. */
import { UsageError } from "../../interpreter/index.js";
import { loadPart } from "../host/parts.js";
import { GENERAL } from "../options/table.js";
import type { Command } from "./command.js";

export const completionOf = (commands: () => readonly Command[]): Command => ({
  name: "completion",
  summary: "print a completion script for bash or zsh",
  usage: "cexplore completion [bash|zsh]",
  description: "The script completes commands, options, their values, ids and files, without starting cexplore.",
  groups: [{ title: GENERAL.title, options: { help: GENERAL.options.help } }],
  examples: [
    ["source <(cexplore completion bash)", "in .bashrc"],
    ["source <(cexplore completion zsh)", "in .zshrc"],
  ],
  epilogue: "Without a name, the shell is the one in SHELL.",

  async execute({ operands }, host) {
    const [shell = process.env.SHELL?.endsWith("zsh") ? "zsh" : "bash", ...rest] = operands;
    if (rest.length > 0 || (shell !== "bash" && shell !== "zsh"))
      throw new UsageError(`there is completion for bash and for zsh, not for \`${operands.join(" ")}\``);
    host.write(1, loadPart("completion").completionScript(shell, commands()));
    return 0;
  },
});
