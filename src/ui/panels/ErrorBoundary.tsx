import { Component, type ReactNode } from 'react';
import { messageOf } from '../../data/input-error';
import { subscribe } from '../state/store';

/** Keeps a fault in one part of the page from taking the others with it. */
export class ErrorBoundary extends Component<{ area?: string; children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};
  private unsubscribe?: () => void;

  static getDerivedStateFromError(error: unknown) {
    return { fault: messageOf(error) };
  }

  /** Other settings may well draw without the fault. */
  override componentDidMount() {
    this.unsubscribe = subscribe((now, before) => {
      if (now.frame?.federation !== before.frame?.federation || now.view.page !== before.view.page)
        this.retry();
    });
  }

  override componentWillUnmount() {
    this.unsubscribe?.();
  }

  private readonly retry = () => {
    if (this.state.fault !== undefined) this.setState({ fault: undefined });
  };

  override render() {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <div className="panel-fault" role="alert" style={{ gridArea: this.props.area }}>
        <p>This part could not be drawn: {this.state.fault}. The rest of the page goes on.</p>
        <button type="button" onClick={this.retry}>
          Try again
        </button>
      </div>
    );
  }
}
