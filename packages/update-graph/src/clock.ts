import { TickframeError } from '@tickframe/values';

/** Something that holds state for one cycle, such as previous values. */
export interface CycleParticipant {
  endCycle(): void;
}

/** Counts cycles, and says whether one is under way. */
export class LogicalClock {
  private currentStep = 0;
  private updating = false;
  private participants: CycleParticipant[] = [];

  /** The number of the current cycle, or of the last one while idle. */
  get step(): number {
    return this.currentStep;
  }

  get state(): 'updating' | 'idle' {
    return this.updating ? 'updating' : 'idle';
  }

  /** Runs one cycle. Whatever throws, the clock is idle afterwards and every participant has been told. */
  cycle(work: () => void): void {
    if (this.updating) throw new TickframeError('REENTRANT_CYCLE', 'A cycle cannot start while another is under way');
    this.currentStep++;
    this.updating = true;
    const errors: unknown[] = [];
    try {
      work();
    } catch (error) {
      errors.push(error);
    }
    this.updating = false;
    const { participants } = this;
    this.participants = [];
    for (const participant of participants) {
      try {
        participant.endCycle();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  /** Calls `endCycle` once, after the current cycle's last listener. */
  atCycleEnd(participant: CycleParticipant): void {
    this.participants.push(participant);
  }
}
