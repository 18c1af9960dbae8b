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

  /** Runs one cycle. The clock is idle again afterwards, even when `work` throws. */
  cycle(work: () => void): void {
    if (this.updating) throw new TickframeError('REENTRANT_CYCLE', 'A cycle cannot start while another is under way');
    this.currentStep++;
    this.updating = true;
    try {
      work();
    } finally {
      this.updating = false;
      const { participants } = this;
      this.participants = [];
      for (const participant of participants) participant.endCycle();
    }
  }

  /** Calls `endCycle` once, after the current cycle's last listener. */
  atCycleEnd(participant: CycleParticipant): void {
    this.participants.push(participant);
  }
}
