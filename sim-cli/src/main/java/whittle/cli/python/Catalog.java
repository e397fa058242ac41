package whittle.cli.python;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import whittle.cli.command.Command;
import whittle.cli.input.Key;
import whittle.cli.output.Json;
import whittle.policy.Policy;

/** Prints the commands and their flags, from which the package's build writes its functions. */
public final class Catalog {
  /** The keyword of the word that follows a command's name. */
  static final String OPERAND = "path";

  private Catalog() {}

  public static void main(String[] args) {
    ObjectNode json = Json.object().put("version", Json.VERSION);
    json.set("kinds", Json.of(Arrays.stream(Kind.values()).map(Kind::name).toList()));
    json.set("policies", Json.of(Policy.builtIn().stream().map(Policy::name).toList()));
    ArrayNode commands = json.putArray("commands");
    for (Command command : Command.ALL) {
      Command.Usage usage = command.usage();
      ObjectNode node = commands.addObject().put("name", usage.name()).put("help", usage.summary());
      usage
          .operand()
          .ifPresent(
              operand ->
                  node.putObject("operand").put("name", OPERAND).put("help", operand.help()));
      ArrayNode flags = node.putArray("flags");
      byKeyword(usage.keys())
          .forEach(
              (name, key) ->
                  flags
                      .addObject()
                      .put("name", name)
                      .put("label", key.label())
                      .put("help", key.help()));
    }
    System.out.print(Json.pretty(json));
  }

  static Map<String, Key> byKeyword(List<Key> keys) {
    Map<String, Key> named = new LinkedHashMap<>();
    keys.forEach(key -> named.put(key.flag().substring(2).replace('-', '_'), key));
    return named;
  }
}
