package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.spi.PluginException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Wraps the lazy parts of a plug-in's population, which the registry's guard cannot reach, so that
 * a failure in them names the plug-in.
 */
record GuardedPopulation(AudienceSource plugin) {

  static Population wrap(AudienceSource plugin, Population population) {
    GuardedPopulation guard = new GuardedPopulation(plugin);
    Iterable<Item> items =
        population.items() instanceof List<Item> listed
            ? guard.call("items", () -> List.copyOf(listed))
            : () -> guard.iterator("items", () -> population.items().iterator());
    return new Population(
        items,
        population.size(),
        chunk -> guard.iterator("demands", () -> population.demands().apply(chunk)),
        population.start(),
        population.generated(),
        population.past());
  }

  private <T> Iterator<T> iterator(String what, Supplier<Iterator<T>> start) {
    Iterator<T> values = call(what, start);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return call(what, values::hasNext);
      }

      @Override
      public T next() {
        return call(what, values::next);
      }
    };
  }

  private <T> T call(String what, Supplier<T> action) {
    try {
      return Objects.requireNonNull(action.get(), "it returned null");
    } catch (PluginException | OutOfMemoryError passedOn) {
      throw passedOn;
    } catch (Throwable failure) {
      throw new PluginException(plugin, "failed while giving its " + what + ": " + failure);
    }
  }
}
