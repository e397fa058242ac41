/** Immutable, validated inputs. Begin with {@link whittle.model.Scenario#builder}. */
@NullMarked
package whittle.model;

import org.jspecify.annotations.NullMarked;
