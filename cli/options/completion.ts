/** The completion script. It holds all its words, so that a Tab does not wait for Node. */

import { allowanceNames, kinds } from "../../interpreter/index.js";
import type { Command } from "../commands/command.js";
import { type Option, optionsOf } from "./table.js";
import { spelling } from "./words.js";

const ZSH_PRELUDE = `(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
autoload -Uz bashcompinit && bashcompinit
`;

function valuesOf(name: string, { values = [] }: Option): readonly string[] {
  return name === "allow" ? allowanceNames() : values;
}

/** The arms of a `case` on COMMAND:PREVIOUS_WORD. With no words, the shell falls back on file names. */
function armsOf({ name: command, groups }: Command): string[] {
  const options = Object.entries(optionsOf(groups));
  const afterOptions = options
    .filter(([, { type }]) => type !== "boolean")
    .map(([name, option]) => `${command}:${spelling(name)}) offers='${valuesOf(name, option).join(" ")}' ;;`);
  const flags = options.map(([name]) => spelling(name)).join(" ");
  return [...afterOptions, `${command}:*) flags='${flags}' ;;`];
}

/** The first command is the default one. */
export function completionScript(shell: "bash" | "zsh", commands: readonly Command[]): string {
  const names = commands.map(({ name }) => name);
  const ids = kinds().map(({ id }) => id);
  return `${shell === "zsh" ? ZSH_PRELUDE : ""}_cexplore() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} command= flags= offers= joined= word at
  # bash makes three words of --format=json, and zsh one.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if [[ $current == --*=* ]]; then previous=\${current%%=*} joined=\${current%%=*}= current=\${current#*=}; fi
  COMPREPLY=()
  for (( at = 1; at < COMP_CWORD; at++ )); do
    word=\${COMP_WORDS[at]}
    case $word in
      --) return ;;
      ${names.join("|")}) command=\${command:-$word} ;;
    esac
  done
  case \${command:-${names[0]}}:$previous in
    ${commands.flatMap(armsOf).join("\n    ")}
  esac
  if [[ -n $flags ]]; then
    case $command:$current in
      *:-*) offers=$flags ;;
      explain:*) offers='${ids.join(" ")}' ;;
      completion:*) offers='bash zsh' ;;
      :*) offers='${names.join(" ")}' ;;
    esac
  fi
  for word in $(printf %s "$offers"); do [[ $word == "$current"* ]] && COMPREPLY+=("$joined$word"); done
  # A C file may stand where a command may.
  if [[ -n $flags && -z $command && $current != -* && \${#COMPREPLY[@]} -gt 0 ]]; then
    for word in "$current"*; do [[ -e $word ]] && COMPREPLY+=("$word"); done
  fi
  return 0
}
complete -o default${shell === "bash" ? " -o filenames" : ""} -F _cexplore cexplore
`;
}
