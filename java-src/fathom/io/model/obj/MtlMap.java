package fathom.io.model.obj;

import fathom.mesh.Material;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An MTL texture statement: options, and then a file name that may have spaces. */
record MtlMap(String file, Material.UvMap uvMap, boolean clamped) {
  private static final String NUMBER = "\\s+([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)(?=\\s)";

  /** Holds the pattern, so that it is compiled only for a model that has a texture. */
  private static final class Option {
    static final Pattern PATTERN = Pattern.compile("\\G(?:-(s|o|t|mm)" + NUMBER + "(?:" + NUMBER
        + ")?(?:" + NUMBER + ")?|-(?:blendu|blendv|cc|clamp|bm|boost|texres|imfchan|type)\\s+\\S+)\\s+");
  }

  static MtlMap parse(String statement) {
    double[] scale = {1, 1};
    double[] offset = {0, 0};
    int nameStart = 0;
    boolean clamped = false;
    for (Matcher option = Option.PATTERN.matcher(statement); option.find(); ) {
      nameStart = option.end();
      clamped |= option.group().matches("-clamp\\s+on\\s+");
      if ("s".equals(option.group(1)) || "o".equals(option.group(1))) {
        double[] pair = option.group(1).equals("s") ? scale : offset;
        pair[0] = Double.parseDouble(option.group(2));
        pair[1] = option.group(3) == null ? pair[1] : Double.parseDouble(option.group(3));
      }
    }
    return new MtlMap(unquoted(statement.substring(nameStart)),
        new Material.UvMap(scale[0], 0, offset[0], 0, scale[1], offset[1]), clamped);
  }

  static String unquoted(String name) {
    boolean quoted = name.length() > 1 && name.startsWith("\"") && name.endsWith("\"");
    return quoted ? name.substring(1, name.length() - 1) : name;
  }
}
