package io.tsnorm.config;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * Knows the variables that Kubernetes sets for every service, and Docker for every link. They start
 * with the service's name, which may well be tsnorm or tsnorm-metrics.
 */
final class ServiceLinks {
  private static final Pattern BY_NAME =
      Pattern.compile(".*_(SERVICE_HOST|SERVICE_PORT(_.+)?|PORT_\\d+_(TCP|UDP|SCTP)(_.+)?)");
  private static final Pattern ADDRESS = Pattern.compile("(tcp|udp|sctp)://.*");
  private static final Pattern LINK_NAME = Pattern.compile("/[^/]+/[^/]+");

  private ServiceLinks() {}

  static boolean injected(String name, Map<String, String> environment) {
    // Docker passes on the linked container's own variables, as LINK_ENV_NAME.
    int env = name.indexOf("_ENV_");
    return BY_NAME.matcher(name).matches()
        // Only its value tells this from a setting such as proxy.port.
        || (name.endsWith("_PORT") && holds(name, ADDRESS, environment))
        || (name.endsWith("_NAME") && holds(name, LINK_NAME, environment))
        || (env > 0 && holds(name.substring(0, env) + "_NAME", LINK_NAME, environment));
  }

  private static boolean holds(String name, Pattern value, Map<String, String> environment) {
    return value.matcher(environment.getOrDefault(name, "")).matches();
  }
}
